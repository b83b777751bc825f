#pragma once

#include <optional>
#include <string>

// Which machine a queue last drove, so that it can be stopped while cupsd is down.
namespace burin {

struct KnownQueue {
    std::string model;
    std::string device;
};

void remember_queue(const std::string& name, const KnownQueue& queue);
std::optional<KnownQueue> recall_queue(const std::string& name);

} // namespace burin
