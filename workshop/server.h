#pragma once

#include <functional>
#include <string>

namespace burin::workshop {

struct Site {
    std::string host;
    int port = 0; ///< 0 for any that is free.
    bool login = false;
    std::string name;        ///< Another name that browsers may use.
    std::string certificate; ///< Empty for plain HTTP.
    std::string key;
};

bool is_loopback(const std::string& host);

/// Serves until the process is ended. `listening` is told the port.
void serve(const Site& site, const std::function<void(int)>& listening);

} // namespace burin::workshop
