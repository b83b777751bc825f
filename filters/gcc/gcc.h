#pragma once

#include "filters/encoding/language.h"

// The GCC Expert 24. There is no vendor specification: all of this is from an owner's captures of Easy Cut Studio
// and VLCD2 (beefchicken.com/re/gccexpert24).
namespace burin::gcc {

extern const Language language;

std::vector<Control> controls();

} // namespace burin::gcc
