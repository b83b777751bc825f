#pragma once

#include "common/families/ioline.h"
#include "filters/encoding/language.h"

// Ioline cutters. IOLS is from "Ioline Plotter Language Syntax" (109642 R5); DM/PL is as EAGLE writes it.
namespace burin::ioline {

extern const Language language;

inline constexpr int64_t longest_frame = 838'000;

/// IOLS measures in thousandths of an inch.
int64_t mils(double mm);

/// One way to write an IOLS command.
struct IolsForm {
    struct Range {
        double least, most;
        bool whole = true;
    };
    enum class Effect { Sets, Replies, NeedsConsent };

    std::string_view mnemonic;
    std::vector<Range> parameters;
    Effect effect;
    std::string_view meaning;
};

/// Every current command. Retired ones are left out, and so are FE and AV, which the guide does not define.
const std::vector<IolsForm>& iols_forms();

/// A command with checked parameters.
struct Iols {
    const IolsForm* form;
    std::string text;
};

/// Reads "KO17" or "SD50,50". Refuses an unknown command, and parameters that it does not take.
Iols parse_iols(std::string_view typed);

std::vector<Control> controls();

} // namespace burin::ioline
