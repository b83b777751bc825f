#pragma once

#include "common/system/handle.h"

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
/// Returns the response, or throws. An empty list is reported as not found, so only a change takes that for a
/// failure. `input` is a file to send along, and `output` takes one that comes back.
Request exchange(Request request, const std::string& resource = "/", int input = -1, int output = -1);
/// The same, with the response as text.
std::vector<Attributes> perform(Request request, const std::string& resource = "/", int input = -1);
/// One value, as CUPS spells it for a filter.
std::string text_of(ipp_attribute_t* attribute, int index);
/// For a process that has nobody to ask.
void never_ask_for_a_password();

} // namespace burin::ipp
