#pragma once

#include <optional>
#include <string>
#include <vector>

// Which machine a queue last drove, so that it can be stopped while cupsd is down.
namespace burin {

struct KnownQueue {
    std::string model;
    std::string device;
};

void remember_queue(const std::string& name, const KnownQueue& queue);
std::optional<KnownQueue> recall_queue(const std::string& name);

/// A running job keeps its machine, even when its queue is given another. `group` is its class, if it has one.
void remember_sending(const std::string& job, const std::string& queue, const std::string& group,
                      const KnownQueue& machine);
void forget_sending(const std::string& job);
/// The machines that are taking a job of this queue or class.
std::vector<KnownQueue> machines_at_work_for(const std::string& name);

} // namespace burin
