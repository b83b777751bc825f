#pragma once

#include "common/messages/error.h"

#include <map>

namespace burin::workshop {

inline constexpr size_t upload_limit = size_t{64} << 20U;

/// A request for one of the JSON routes.
struct Question {
    std::string method;
    std::string path;
    std::map<std::string, std::string> query;
    std::string body;

    /// Empty if the query does not have it.
    std::string parameter(const std::string& name) const { return query.contains(name) ? query.at(name) : ""; }
};

struct Reply {
    int status = 200;
    std::string json;
    std::string revision; ///< Of the job, if this is its view.
};

/// An error that has an HTTP status of its own.
class HttpError : public Error {
public:
    HttpError(int http_status, Code code, const std::string& text) : Error(code, "{}", text), status(http_status) {}

    int status;
};

Reply reply_to(const std::exception& error);

} // namespace burin::workshop
