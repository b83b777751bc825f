#include "workshop/guard.h"

#include "common/messages/text.h"
#include "workshop/exchange.h"

#include <arpa/inet.h>
#include <httplib.h>
#include <unistd.h>

namespace burin::workshop {
namespace {

std::string without_port(const std::string& host) {
    return host.starts_with('[') ? host.substr(1, host.find(']') - 1) : host.substr(0, host.find(':'));
}

/// Another site can point a name of its own at us, and its pages would then be free to use ours. It cannot do that
/// with an address.
bool is_our_name(const std::string& host, const Site& site) {
    in6_addr address{};
    if (inet_pton(AF_INET, host.c_str(), &address) == 1 || inet_pton(AF_INET6, host.c_str(), &address) == 1)
        return true;
    std::vector<std::string> names{"localhost", site.host, site.name};
    if (std::array<char, HOST_NAME_MAX + 1> own{}; site.login && gethostname(own.data(), HOST_NAME_MAX) == 0)
        names.insert(names.end(), {own.data(), std::string(own.data()) + ".local"});
    return !host.empty() &&
           std::ranges::any_of(names, [&](const std::string& name) { return same_ignoring_case(name, host); });
}

void check_body(const httplib::Request& request) {
    const bool posts = request.method == "POST";
    const auto size = parse_integer(request.get_header_value("Content-Length"));
    // The library would read these without any limit.
    if (request.has_header("Transfer-Encoding") || request.has_header("Content-Encoding") ||
        (posts && size.value_or(-1) < 0))
        throw HttpError(411, "usage"_code, "Send the body as it is, with its Content-Length.");
    if (static_cast<size_t>(size.value_or(0)) > upload_limit)
        throw HttpError(
            413, "over-limit"_code,
            fmt::format("The file is larger than the page's limit of {} MB. Print it with `burin print`.",
                        upload_limit >> 20U));
    // A form on another site can send neither type.
    const std::string type = lower_case(split(request.get_header_value("Content-Type"), ';')[0]);
    if (posts && type != "application/json" && type != "application/octet-stream")
        throw HttpError(415, "usage"_code, "Send application/json, or a file as application/octet-stream.");
}

} // namespace

bool is_loopback(const std::string& host) {
    in_addr address{};
    return inet_pton(AF_INET, host.c_str(), &address) == 1 ? ntohl(address.s_addr) >> 24U == IN_LOOPBACKNET
                                                           : host == "::1" || host == "localhost";
}

void check_request(const httplib::Request& request, const Site& site) {
    if (request.method != "GET" && request.method != "HEAD" && request.method != "POST")
        throw HttpError(405, "usage"_code, "The page takes only GET and POST.");
    const std::string host = request.get_header_value("Host");
    if (!is_our_name(without_port(host), site))
        throw HttpError(
            403, "forbidden"_code,
            fmt::format("The page does not go by the name {}. Use its address, or start it with --name.",
                        in_quotes(without_port(host))));
    const std::string origin = request.get_header_value("Origin");
    const std::string from = request.get_header_value("Sec-Fetch-Site");
    if ((request.has_header("Origin") && origin != "http://" + host && origin != "https://" + host) ||
        (request.path.starts_with("/api/") && (from == "cross-site" || from == "same-site")))
        throw HttpError(403, "forbidden"_code, "The request came from another site's page, and is refused.");
    // All of a proxy's callers would be taken for the user who runs it.
    if (!site.login && (request.has_header("Forwarded") || request.has_header("X-Forwarded-For")))
        throw HttpError(403, "forbidden"_code, "Behind a proxy, start the page with --login.");
    check_body(request);
}

} // namespace burin::workshop
