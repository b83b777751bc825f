#pragma once

#include "common/families/g3v8.h"
#include "filters/encoding/language.h"

// G3Version8 controllers, which NewlyDraw drives. The order of commands follows MeerK40t's output; the realtime
// commands are from the published description and its captures.
namespace burin::g3v8 {

extern const Language language;

/// The VS value for cutting at a speed in mm/s.
int cut_speed_code(double speed);
/// The speed in mm/s that a VS value stands for.
double speed_of_code(int code);
/// The VS value for travel, frames and rasters.
int fast_speed_code(double speed);
/// The VJ value that suits a speed.
int acceleration_length(const EncoderSettings& settings, double speed);
/// TO or TX commands that add up to a time.
std::string timed(std::string_view command, int64_t milliseconds);
/// The settings that precede moves with the beam off.
std::string travel_setup(const EncoderSettings& settings);
std::string motor_currents(const EncoderSettings& settings);
/// Commands as a message that runs on arrival.
std::string realtime(std::string_view commands);

std::vector<Control> controls();

} // namespace burin::g3v8
