#include "backends/known_queues.h"

#include "backends/state_folder.h"
#include "common/text.h"

namespace burin {
namespace {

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

} // namespace burin
