#include "backends/adapter.h"

#include <fstream>

namespace burin {

Adapter adapter_at(const std::filesystem::path& tty) {
    namespace fs = std::filesystem;
    const auto line_of = [](const fs::path& file) {
        std::string text;
        std::getline(std::ifstream(file), text);
        return text;
    };
    std::error_code absent;
    const fs::path device = fs::canonical(tty / "device", absent);
    Adapter adapter{fs::read_symlink(tty / "device/driver", absent).filename()};
    for (fs::path above = device; above.has_relative_path(); above = above.parent_path()) {
        adapter.channel += line_of(above / "port_number") + line_of(above / "bInterfaceNumber");
        if (const std::string vendor = line_of(above / "idVendor"); !vendor.empty()) {
            adapter.usb_id = vendor + "-" + line_of(above / "idProduct");
            adapter.serial = line_of(above / "serial");
            adapter.socket = above.filename();
            break;
        }
    }
    return adapter;
}

} // namespace burin
