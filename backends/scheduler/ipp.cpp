#include "backends/scheduler/ipp.h"

#include "common/messages/error.h"
#include "common/messages/text.h"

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

Request exchange(Request request, const std::string& resource, int input, int output) {
    Request response(cupsDoIORequest(CUPS_HTTP_DEFAULT, request.release(), resource.c_str(), input, output));
    const ipp_status_t status = cupsLastError();
    if (status == IPP_STATUS_ERROR_FORBIDDEN || status == IPP_STATUS_ERROR_NOT_AUTHORIZED ||
        status == IPP_STATUS_ERROR_CUPS_AUTHENTICATION_CANCELED)
        throw Error("forbidden"_code,
                    "CUPS does not allow you to do that. Run it with sudo, or join the group lpadmin.");
    if (!response)
        throw Error("queue"_code, "Cannot reach CUPS at {}. Start it with `sudo systemctl start cups`.",
                    printable(cupsServer()));
    if (status > IPP_STATUS_OK_CONFLICTING && (status != IPP_STATUS_ERROR_NOT_FOUND || resource != "/"))
        throw Error("queue"_code, "CUPS refused: {}", printable(cupsLastErrorString()));
    return response;
}

std::string text_of(ipp_attribute_t* attribute, int index) {
    int second = 0;
    ipp_res_t unit = IPP_RES_PER_INCH;
    switch (ippGetValueTag(attribute)) {
    case IPP_TAG_BOOLEAN: return ippGetBoolean(attribute, index) != 0 ? "true" : "false";
    case IPP_TAG_INTEGER:
    case IPP_TAG_ENUM: return std::to_string(ippGetInteger(attribute, index));
    case IPP_TAG_RANGE: {
        const int first = ippGetRange(attribute, index, &second);
        return fmt::format("{}-{}", first, second);
    }
    case IPP_TAG_RESOLUTION: {
        const int first = ippGetResolution(attribute, index, &second, &unit);
        return fmt::format("{}x{}{}", first, second, unit == IPP_RES_PER_INCH ? "dpi" : "dpcm");
    }
    default: const char* text = ippGetString(attribute, index, nullptr); return text != nullptr ? text : "";
    }
}

std::vector<Attributes> perform(Request request, const std::string& resource, int input) {
    const Request response = exchange(std::move(request), resource, input);
    std::vector<Attributes> groups(1);
    for (ipp_attribute_t* each = ippFirstAttribute(response.get()); each != nullptr;
         each = ippNextAttribute(response.get())) {
        if (ippGetName(each) == nullptr)
            groups.emplace_back();
        else if (ippGetGroupTag(each) != IPP_TAG_OPERATION)
            for (int index = 0; index < ippGetCount(each); ++index) {
                std::string& text = groups.back()[ippGetName(each)];
                text = (index == 0 ? "" : text + " ") + text_of(each, index);
            }
    }
    std::erase(groups, Attributes());
    return groups;
}

void never_ask_for_a_password() {
    cupsSetPasswordCB2([](const char*, http_t*, const char*, const char*, void*) -> const char* { return nullptr; },
                       nullptr);
}

} // namespace burin::ipp
