#include "backends/inhibitor.h"

#include "backends/privileges.h"
#include "common/messages/text.h"
#include "common/system/handle.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <systemd/sd-bus.h>

namespace burin {

SleepInhibitor::SleepInhibitor(const std::string& why) {
    constexpr std::chrono::microseconds patience = std::chrono::seconds(5);
    const AsRoot rights;
    sd_bus* opened = nullptr;
    if (sd_bus_open_system(&opened) < 0)
        return;
    const Handle<sd_bus, sd_bus_close_unref> bus(opened);
    sd_bus_set_method_call_timeout(bus.get(), patience.count());
    // Only a user who sits at the computer may take over its lid.
    for (const char* what : {"sleep:handle-lid-switch", "sleep"}) {
        sd_bus_error error{};
        const Handle<sd_bus_error, sd_bus_error_free> freed(&error);
        sd_bus_message* answer = nullptr;
        sd_bus_call_method(bus.get(), "org.freedesktop.login1", "/org/freedesktop/login1",
                           "org.freedesktop.login1.Manager", "Inhibit", &error, &answer, "ssss", what, "Burin",
                           why.c_str(), "block");
        const Handle<sd_bus_message, sd_bus_message_unref> reply(answer);
        if (int lock = -1; reply && sd_bus_message_read(reply.get(), "h", &lock) > 0) {
            lock_ = Descriptor(fcntl(lock, F_DUPFD_CLOEXEC, 3));
            warning_.clear();
            return;
        }
        if (sd_bus_error_has_name(&error, SD_BUS_ERROR_SERVICE_UNKNOWN) != 0)
            return;
        warning_ = fmt::format("Burin cannot keep this computer awake ({}). Do not let it suspend during the job.",
                               printable(error.message != nullptr ? error.message : "no answer", 200));
    }
}

} // namespace burin
