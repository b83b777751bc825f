#pragma once

#include "workshop/server.h"

namespace httplib {
struct Request;
}

namespace burin::workshop {

/// Throws for a request that another site's page has made a browser send, or whose body has no acceptable size.
/// It comes before the body is read.
void check_request(const httplib::Request& request, const Site& site);

} // namespace burin::workshop
