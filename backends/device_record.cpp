#include "backends/device_record.h"

#include "backends/device_lock.h"
#include "backends/stop_line.h"
#include "common/messages/text.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <unistd.h>

namespace burin {
namespace {

constexpr int record_version = 1;
constexpr const char* is_free = "free";
constexpr const char* is_running = "running";
constexpr const char* is_broken_off = "broken-off";
constexpr const char* is_stopped = "stopped";
constexpr const char* lost_id = "lost";
constexpr const char* lost_text =
    "The record of this machine has been lost, and may have told of a stop. Check the machine.";

std::string new_id() {
    return fmt::format("{:x}", std::chrono::system_clock::now().time_since_epoch().count() + getpid());
}

/// Empty for a pseudo-terminal's own name, which the next one to be made will have.
std::string address_name(const Address& address) {
    if (const auto* serial = std::get_if<SerialAddress>(&address))
        return serial->path.starts_with("/dev/pts/") ? "" : name_for_file("at-" + serial->path);
    if (const auto* remote = std::get_if<NetworkAddress>(&address))
        return name_for_file(fmt::format("at-{}-{}", remote->host, remote->port));
    const auto& usb = std::get<UsbAddress>(address);
    return name_for_file(fmt::format("at-{:04x}-{:04x}-{}-{}", usb.vendor, usb.product, usb.serial, usb.port));
}

} // namespace

DeviceRecord::DeviceRecord(const Address& address, const Port* port)
    : device_(port != nullptr ? name_for_file(port->lasting_name()) : ""), address_(address_name(address)),
      state_(is_free) {
    load();
    take_in_stop();
}

DeviceRecord DeviceRecord::peek(const Address& address) {
    std::unique_ptr<Port> port;
    try {
        port = find_port(address);
    } catch (const Unavailable&) {
        DeviceRecord record(address, nullptr);
        record.in_use_ = StopLine::is_open(line_of(address));
        return record;
    }
    const std::optional<DeviceLock> lock = DeviceLock::take(port->identity());
    DeviceRecord record(address, port.get());
    record.in_use_ = !lock && (record.open_ || StopLine::is_open(line_of(*port)));
    return record;
}

std::vector<std::string> DeviceRecord::names() const {
    std::vector<std::string> all{device_, address_};
    std::erase(all, "");
    return all;
}

void DeviceRecord::load() {
    for (const std::string& name : names()) {
        const auto text = folder_.read(name);
        if (!text && folder_.has_lost(name)) {
            state_ = is_broken_off;
            trouble_ = {lost_id, lost_text};
        }
        if (!text)
            continue;
        kept_ = true;
        try {
            const auto stored = nlohmann::json::parse(*text);
            state_ = stored.at("state");
            trouble_ = {printable(stored.at("id").get<std::string>()),
                        printable(stored.at("text").get<std::string>()), stored.at("fragment")};
            files_ = stored.at("files");
            memo_ = stored.at("memo");
            open_ = stored.at("open");
        } catch (const nlohmann::json::exception&) {
            state_ = is_broken_off;
            trouble_ = {"damaged", "The record of this machine is damaged. Check the machine."};
        }
        return;
    }
}

std::optional<std::string> DeviceRecord::stop_note(const std::string& name) const {
    if (folder_.has_lost(name + ".stop"))
        return fmt::format("{} {}", lost_id, lost_text);
    return folder_.read(name + ".stop");
}

bool DeviceRecord::take_in_stop() {
    bool found = false;
    for (const std::string& name : names()) {
        const auto note = stop_note(name);
        if (!note || stops_[name] == *note)
            continue;
        stops_[name] = *note;
        const size_t space = std::min(note->find(' '), note->size());
        const std::string text = printable(trimmed(note->substr(space)));
        if (state_ == is_free)
            trouble_ = {{}, text};
        else if (state_ != is_stopped)
            trouble_.text = text + " " + trouble_.text;
        trouble_.id = printable(note->substr(0, space));
        state_ = is_stopped;
        found = true;
    }
    return found;
}

void DeviceRecord::save() {
    const nlohmann::json stored{
        {"version", record_version},     {"state", state_}, {"id", trouble_.id}, {"text", trouble_.text},
        {"fragment", trouble_.fragment}, {"files", files_}, {"memo", memo_},     {"open", open_}};
    for (const std::string& name : names()) {
        folder_.write(name, stored.dump(2, ' ', false, nlohmann::json::error_handler_t::replace),
                      state_ != is_free);
        if (const auto note = stop_note(name); note && note == stops_[name])
            folder_.remove(name + ".stop");
    }
}

std::optional<Trouble> DeviceRecord::trouble() const {
    // A job that is running, and has no sender, has broken off.
    return state_ == is_free || (state_ == is_running && in_use_) ? std::nullopt : std::optional(trouble_);
}

std::string DeviceRecord::stored_as(const std::string& file) const {
    return files_.contains(file) ? printable(files_.at(file)) : "";
}

std::optional<std::string> DeviceRecord::missed_job() const {
    for (const std::string& name : names())
        if (const auto job = folder_.read(name + ".job"))
            return printable(*job);
    return std::nullopt;
}

void DeviceRecord::note_stop(const std::string& text) const {
    if (!names().empty())
        folder_.write(names()[0] + ".stop", new_id() + " " + text, true);
}

void DeviceRecord::note_if_lost() const {
    // A pseudo-terminal's record ends with it.
    if (!kept_ && !address_.empty() && state_ == is_free)
        note_stop(lost_text);
}

void DeviceRecord::note_job(const std::string& job) const {
    for (const std::string& name : names())
        folder_.write(name + ".job", job);
}

void DeviceRecord::begin(const Trouble& if_lost, const std::vector<std::string>& files) {
    if (take_in_stop())
        throw Troubled(trouble_);
    state_ = is_running;
    trouble_ = {new_id(), if_lost.text, if_lost.fragment};
    overwritten_ = files_;
    for (const std::string& file : files)
        files_.erase(file);
    save();
    folder_.prune(pseudo_terminal_prefix);
}

void DeviceRecord::arrived(const std::string& job, const std::vector<std::string>& files) {
    for (const std::string& file : files)
        files_[file] = fmt::format("{}, of {}", job, spoken_time(std::time(nullptr)));
    state_ = is_free;
    take_in_stop();
    save();
    for (const std::string& name : names())
        if (folder_.read(name + ".job") == job)
            folder_.remove(name + ".job");
}

void DeviceRecord::break_off(const Trouble& why) {
    state_ = is_broken_off;
    trouble_ = {trouble_.id, why.text, why.fragment};
    take_in_stop();
    save();
}

void DeviceRecord::withdraw() {
    files_ = overwritten_;
    state_ = is_free;
    take_in_stop();
    save();
}

void DeviceRecord::checked() {
    state_ = is_free;
    save();
    for (const std::string& name : names())
        folder_.remove(name + ".job");
}

void DeviceRecord::remember(std::string memo) {
    if (memo == memo_)
        return;
    memo_ = std::move(memo);
    save();
}

void DeviceRecord::set_open(bool open) try {
    open_ = open;
    save();
} catch (const Error&) {
    return;
}

} // namespace burin
