#pragma once

#include "common/messages/report.h"
#include "ppd/models/models.h"
#include "ppd/options/option.h"

namespace burin {

/// A model and the defaults that its administrator chose.
struct Queue {
    const Model* model = nullptr;
    OptionValues defaults;

    /// The last value stored under this name, as it was stored.
    std::optional<std::string> stored(std::string_view name) const;
    /// In its one spelling, unless it is not a valid value.
    std::string default_of(const Option& option) const;
};

/// What a new queue starts with: nothing fires without a person at the machine.
OptionValues cautious_defaults(const Model& model);
/// The queue with more defaults. Refuses unknown options and wrong values.
Queue with_defaults(Queue queue, const OptionValues& changes);

enum class Origin {
    Owner,       ///< A command line that names a model: every option may be set, and must exist.
    QueueMember, ///< A command line that names a queue: the administrator's options may not be changed.
    Cups,        ///< The same, among the many options that CUPS and dialogs add of their own.
    Incomplete,  ///< As from CUPS, but not a whole job: what one option needs of another is not asked for yet.
};

/// A job's option with this value is as if not given. CUPS can change a job's options, but not remove them.
inline constexpr std::string_view unset_value = "burin-unset";
/// A job with this option means all its others, even those that repeat the queue's defaults.
inline constexpr const char* exact_option = "burin-exact";

/// What a job's options come to.
struct Resolution {
    Settings settings;
    OptionValues meant;     ///< Those of the table that the job sets, without a dialog's echoes.
    OptionValues effective; ///< Every option of the table.
};

Resolution resolve(const Queue& queue, const OptionValues& job, Origin origin, Report& report);
/// The settings of one job. From weakest to strongest: built-in defaults, the queue's, the material, the job's.
Settings configure(const Queue& queue, const OptionValues& job, Origin origin, Report& report);

} // namespace burin
