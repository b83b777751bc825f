#pragma once

#include "backends/adapter.h"
#include "backends/link.h"
#include "common/system/files.h"

namespace burin {

/// Flow control is done here as well as in the driver, because some drivers accept the request and do nothing.
class SerialLink : public Link {
public:
    /// Claims the port, so that no other program can open it.
    SerialLink(Descriptor port, int64_t baud, Flow flow, const Adapter& adapter);
    ~SerialLink() override;

    bool accepts(size_t size) override;
    size_t write(std::string_view message) override;
    std::string read() override;
    bool drained() override;
    size_t discard() override;
    std::string caveat() const override;

protected:
    /// Absent if the port has no such line.
    virtual std::optional<bool> clear_to_send() const;

private:
    bool is_held_back();
    void take_input();
    size_t queued() const;
    bool wait_for(int16_t event, std::chrono::milliseconds patience = link_patience) const;

    Descriptor port_;
    Flow flow_;
    Adapter adapter_;
    size_t portion_;
    bool watches_xoff_;
    bool paused_ = false;
    std::string input_;
};

/// Refuses a rate that is not a standard one.
void check_baud(int64_t baud);

} // namespace burin
