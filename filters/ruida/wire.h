#pragma once

#include "common/job/settings.h"
#include "filters/encoding/control.h"

// A command is one byte with its top bit set, and then bytes without it. All of them are scrambled on the wire.
namespace burin::ruida {

inline constexpr std::string_view stop_job = "\xD8\x01";
inline constexpr std::string_view pause_job = "\xD8\x02";
inline constexpr std::string_view resume_job = "\xD8\x03";
inline constexpr std::string_view go_home = "\xD8\x2A";

// Places in the controller's memory.
inline constexpr int64_t status_address = 0x04 << 7;
inline constexpr int64_t x_address = status_address + 0x21;
inline constexpr int64_t y_address = status_address + 0x31;
inline constexpr int64_t width_address = 0x26;
inline constexpr int64_t height_address = 0x36;

// In the status.
inline constexpr int64_t job_running = 1;
inline constexpr int64_t head_moving = 1 << 24;

std::string scrambled(std::string_view plain, const MachineSettings& machine);
std::string unscrambled(std::string_view wire, const MachineSettings& machine);

/// In groups of seven bits, the highest first.
std::string septets(int64_t value, int count);

/// The plain command that reads a place in memory.
std::string read_of(int64_t address);
inline constexpr size_t read_reply_size = 9;
/// The value in the plain reply to that. Refuses any other reply.
int64_t value_in(std::string_view reply, int64_t address);

std::vector<Control> controls();

} // namespace burin::ruida
