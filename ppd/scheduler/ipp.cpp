#include "ppd/scheduler/ipp.h"

#include "common/error.h"
#include "common/text.h"

#include <array>

namespace burin::ipp {

std::string uri_of(const std::string& resource) {
    std::array<char, HTTP_MAX_URI> uri{};
    httpAssembleURI(HTTP_URI_CODING_ALL, uri.data(), uri.size(), "ipp", nullptr, "localhost", 0, resource.c_str());
    return uri.data();
}

void add_text(const Request& request, ipp_tag_t group, ipp_tag_t type, const char* name, const std::string& value) {
    ippAddString(request.get(), group, type, name, nullptr, value.c_str());
}

Request request_for(ipp_op_t operation, const std::string& resource, const std::string& user) {
    Request request(ippNewRequest(operation));
    add_text(request, IPP_TAG_OPERATION, IPP_TAG_URI, resource.starts_with("/jobs/") ? "job-uri" : "printer-uri",
             uri_of(resource));
    add_text(request, IPP_TAG_OPERATION, IPP_TAG_NAME, "requesting-user-name", user);
    return request;
}

void ask_for(const Request& request, const std::vector<const char*>& names) {
    ippAddStrings(request.get(), IPP_TAG_OPERATION, IPP_TAG_KEYWORD, "requested-attributes",
                  static_cast<int>(names.size()), nullptr, names.data());
}

std::vector<Attributes> perform(Request request, const std::string& resource, const char* file) {
    const Request response(cupsDoFileRequest(CUPS_HTTP_DEFAULT, request.release(), resource.c_str(), file));
    const ipp_status_t status = cupsLastError();
    if (status == IPP_STATUS_ERROR_FORBIDDEN || status == IPP_STATUS_ERROR_NOT_AUTHORIZED ||
        status == IPP_STATUS_ERROR_CUPS_AUTHENTICATION_CANCELED)
        throw Error("queue"_code,
                    "CUPS does not allow you to do that. Run it with sudo, or join the group lpadmin.");
    if (!response)
        throw Error("queue"_code, "Cannot reach CUPS at {}. Start it with `sudo systemctl start cups`.",
                    printable(cupsServer()));
    if (status > IPP_STATUS_OK_CONFLICTING && (status != IPP_STATUS_ERROR_NOT_FOUND || resource != "/"))
        throw Error("queue"_code, "CUPS refused: {}", printable(cupsLastErrorString()));
    std::vector<Attributes> groups(1);
    for (ipp_attribute_t* each = ippFirstAttribute(response.get()); each != nullptr;
         each = ippNextAttribute(response.get())) {
        const char* text = ippGetString(each, 0, nullptr);
        const int number =
            ippGetValueTag(each) == IPP_TAG_BOOLEAN ? ippGetBoolean(each, 0) : ippGetInteger(each, 0);
        if (ippGetName(each) == nullptr)
            groups.emplace_back();
        else if (ippGetGroupTag(each) != IPP_TAG_OPERATION)
            groups.back()[ippGetName(each)] = text != nullptr ? text : std::to_string(number);
        for (int more = 1; text != nullptr && ippGetGroupTag(each) != IPP_TAG_OPERATION && more < ippGetCount(each);
             ++more)
            groups.back()[ippGetName(each)] += fmt::format(" {}", ippGetString(each, more, nullptr));
    }
    std::erase(groups, Attributes());
    return groups;
}

} // namespace burin::ipp
