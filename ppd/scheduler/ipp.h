#pragma once

#include "common/handle.h"

#include <cups/cups.h>

#include <map>
#include <string>
#include <vector>

// Requests to the CUPS server that libcups would use: the local one, or the one that CUPS_SERVER names.
namespace burin::ipp {

using Request = Handle<ipp_t, ippDelete>;
/// The attributes of one printer, job or event. Several values are separated by spaces.
using Attributes = std::map<std::string, std::string>;

std::string uri_of(const std::string& resource);
Request request_for(ipp_op_t operation, const std::string& resource, const std::string& user = cupsUser());
void add_text(const Request& request, ipp_tag_t group, ipp_tag_t type, const char* name, const std::string& value);
void ask_for(const Request& request, const std::vector<const char*>& names);
/// An empty list is reported as not found, so only a change takes that for a failure.
std::vector<Attributes> perform(Request request, const std::string& resource = "/", const char* file = nullptr);

} // namespace burin::ipp
