#include "cli/request.h"
#include "cli/terminal.h"
#include "common/messages/text.h"
#include "workshop/server.h"

namespace burin::cli {

void serve_command(const Request& request) {
    constexpr int64_t last_port = 65535;
    const std::string listen = request.listen.empty() ? "127.0.0.1:8631" : request.listen;
    const size_t colon = listen.rfind(':');
    const int64_t port = colon == std::string::npos ? -1 : parse_integer(listen.substr(colon + 1)).value_or(-1);
    if (colon == 0 || port < 0 || port > last_port)
        throw UsageError("--listen cannot be {}. Give a host and a port, such as 127.0.0.1:8631.",
                         in_quotes(listen));
    if (request.certificate.empty() != request.key.empty())
        throw UsageError("--certificate and --key go together.");
    std::string host = listen.substr(0, colon);
    std::erase_if(host, [](char c) { return c == '[' || c == ']'; });
    const workshop::Site site{host,
                              static_cast<int>(port),
                              request.login || !workshop::is_loopback(host),
                              request.host_name,
                              request.certificate,
                              request.key};
    if (!workshop::is_loopback(host) && site.certificate.empty())
        say("burin: warning: Passwords will cross the network in the clear. Add --certificate and --key.");
    workshop::serve(site, [&](int bound) {
        print_line(fmt::format("{}://{}:{}/", site.certificate.empty() ? "http" : "https", listen.substr(0, colon),
                               bound));
    });
}

} // namespace burin::cli
