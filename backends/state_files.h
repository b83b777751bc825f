#pragma once

#include "common/system/files.h"

// The changes that can be made in the folder of records, by a process that may write there. Each returns the errno
// of a failure, or 0.
namespace burin::state_files {

/// The installed folder, and the program through which every user can change it in these ways, and in no others.
inline constexpr const char* installed_folder = "/var/lib/burin";
inline constexpr const char* installed_writer = "/usr/libexec/burin/burin-records";

inline constexpr size_t largest = 16384;

/// Others see the file whole or not at all, and it is on the disk when this returns. The folder itself remembers a
/// `vital` file, in an extended attribute, so that its loss is noticed.
int write(const Descriptor& folder, const std::string& name, std::string_view text, bool vital);
int remove(const Descriptor& folder, const std::string& name);
bool is_vital(const Descriptor& folder, const std::string& name);

} // namespace burin::state_files
