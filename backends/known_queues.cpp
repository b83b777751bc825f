#include "backends/known_queues.h"

#include "backends/state_folder.h"
#include "common/messages/text.h"

namespace burin {

std::string queue_key(const std::string& name) {
    // cupsd names its socket to a backend, and a client on the same computer names none.
    const std::string server = environment("CUPS_SERVER");
    const bool usual = server.ends_with("/run/cups/cups.sock") || server == "localhost";
    return "queue-" + name_for_file((usual ? "" : server) + "-" + lower_case(name));
}

void remember_queue(const std::string& name, const KnownQueue& queue) {
    const StateFolder folder;
    if (const std::string text = queue.model + " " + queue.device; folder.read(queue_key(name)) != text)
        folder.write(queue_key(name), text);
}

std::optional<KnownQueue> recall_queue(const std::string& name) {
    const std::vector<std::string> words = split(StateFolder().read(queue_key(name)).value_or(""), ' ');
    return words.size() == 2 ? std::optional(KnownQueue{words[0], words[1]}) : std::nullopt;
}

} // namespace burin
