#pragma once

#include "ppd/ppd.h"

// Burin's queues on the CUPS server.
namespace burin {

struct InstalledQueue {
    std::string name;
    std::string device;
    std::string ppd;
    std::string message;
    std::string error_policy;
    bool stopped = false;
    bool shared = false;
    Queue queue;
    std::vector<std::string> classes;
    std::vector<std::string> ready_media; ///< What a driverless client is told is loaded.
};

/// Only those with a Burin PPD.
std::vector<InstalledQueue> installed_queues();
InstalledQueue find_queue(const std::string& name);
/// A queue, the members of a class, or all queues for no name.
std::vector<InstalledQueue> find_queues(const std::string& name);
/// What `lp` adds to each job: the options that this user has saved with lpoptions, and the queue's own.
OptionValues saved_options(const std::string& queue, const std::string& instance);
/// Whether there is a queue or class of that name, with any driver.
bool queue_exists(const std::string& name);

/// Makes a queue that is ready for jobs and never retries one.
void add_queue(const std::string& name, const Queue& queue, const std::string& device, bool shared);
/// Gives a queue a new PPD with its defaults and the present materials, and its device and sharing.
void update_queue(const InstalledQueue& installed);
/// Whether `update_queue` would change the choices that its PPD offers.
bool has_stale_ppd(const InstalledQueue& installed);
/// Whether driverless clients are told that the bed is loaded. A setting of cupsd decides that, as it takes the
/// PPD.
bool offers_its_bed(const InstalledQueue& installed);
inline constexpr std::string_view bed_not_ready =
    "Other computers are told that paper is loaded, not the bed. Run `sudo cupsctl ReadyPaperSizes=Bed`, and then "
    "`sudo burin queue set QUEUE --shared`.";
void remove_queue(const std::string& name);

} // namespace burin
