#include "cli/ctrl_c.h"

#include "backends/signals.h"
#include "cli/terminal.h"

namespace burin::cli {
namespace {

[[noreturn]] void stop_without_cups(const std::string& queue, int job) {
    std::vector<StopCall> calls = StopCall::to(line_of_job(std::to_string(job)));
    const Receipt receipt = calls.empty() ? Receipt() : calls[0].receipt().value_or(Receipt());
    say(receipt.safe
            ? fmt::format("burin: CUPS does not answer, so job {} was stopped without it. {}", job, receipt.advice)
            : fmt::format("burin: CUPS does not answer, so job {0} may still run. Use `burin machine {1} "
                          "stop`, and `cancel {0}` when CUPS is back.",
                          job, queue));
    std::_Exit(1);
}

} // namespace

CtrlCWatch::CtrlCWatch(const std::string& queue, int job)
    : thread_([queue, job](const std::stop_token& done) {
          for (Deadline patience(2); !done.stop_requested(); std::this_thread::sleep_for(link_patience)) {
              if (!cancel_signalled())
                  patience.restart();
              else if (patience.passed())
                  stop_without_cups(queue, job);
          }
      }) {}

} // namespace burin::cli
