#pragma once

#include <optional>
#include <string>

// Which machine a queue last drove, so that it can be stopped while cupsd is down.
namespace burin {

struct KnownQueue {
    std::string model;
    std::string device;
};

/// Tells a queue from those of the same name on other schedulers.
std::string queue_key(const std::string& name);

void remember_queue(const std::string& name, const KnownQueue& queue);
std::optional<KnownQueue> recall_queue(const std::string& name);

} // namespace burin
