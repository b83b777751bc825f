#include "backends/known_queues.h"

#include "backends/device_record.h"
#include "common/text.h"

namespace burin {
namespace {

constexpr const char* sending_prefix = "sending-";

std::string queue_file(const std::string& name) {
    // cupsd names its socket to a backend, and a client on the same computer names none.
    const std::string server = environment("CUPS_SERVER");
    const bool usual = server.ends_with("/run/cups/cups.sock") || server == "localhost";
    return "queue-" + name_for_file((usual ? "" : server) + "-" + lower_case(name));
}

} // namespace

void remember_queue(const std::string& name, const KnownQueue& queue) {
    const StateFolder folder;
    if (const std::string text = queue.model + " " + queue.device; folder.read(queue_file(name)) != text)
        folder.write(queue_file(name), text);
}

std::optional<KnownQueue> recall_queue(const std::string& name) {
    const std::vector<std::string> words = split(StateFolder().read(queue_file(name)).value_or(""), ' ');
    return words.size() == 2 ? std::optional(KnownQueue{words[0], words[1]}) : std::nullopt;
}

void remember_sending(const std::string& job, const std::string& queue, const std::string& group,
                      const KnownQueue& machine) {
    const StateFolder folder;
    folder.prune(sending_prefix);
    folder.write(sending_prefix + name_for_file(job),
                 fmt::format("{} {} {} {}", machine.model, machine.device, queue_file(queue), queue_file(group)));
}

void forget_sending(const std::string& job) {
    StateFolder().remove(sending_prefix + name_for_file(job));
}

std::vector<KnownQueue> machines_at_work_for(const std::string& name) {
    const StateFolder folder;
    std::vector<KnownQueue> machines;
    for (const std::string& file : folder.names_beginning(sending_prefix)) {
        const std::vector<std::string> words = split(folder.read(file).value_or(""), ' ');
        try {
            // A sender that was killed has left its file behind.
            if (words.size() == 4 && (words[2] == queue_file(name) || words[3] == queue_file(name)) &&
                DeviceRecord::peek(parse_device_uri(words[1])).in_use())
                machines.push_back({words[0], words[1]});
        } catch (const Error&) {
            continue;
        }
    }
    return machines;
}

} // namespace burin
