#include "backends/cups/backend.h"

int main(int argc, char** argv) {
    return burin::run_backend(BURIN_SCHEME, {argv, static_cast<size_t>(argc)});
}
