#include "filters/languages.h"

#include "filters/g3v8/g3v8.h"
#include "filters/gcc/gcc.h"
#include "filters/ioline/ioline.h"
#include "filters/lasersaur/lasersaur.h"
#include "filters/uls/uls.h"

namespace burin {

const Language& language_of(Family family) {
    constexpr std::array by_family{&uls::language, &g3v8::language, &lasersaur::language, &gcc::language,
                                   &ioline::language};
    return *by_family.at(static_cast<size_t>(family));
}

} // namespace burin
