#include "backends/cups/witness.h"

#include "backends/privileges.h"
#include "common/cups_log.h"
#include "common/error.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <unistd.h>

namespace burin {

Witness::Witness(const Journal& journal, const CupsJob& job) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0)
        return;
    const Descriptor from_backend(ends[0]);
    to_witness_ = Descriptor(ends[1]);
    if (fork() != 0)
        return;
    to_witness_ = Descriptor();
    prctl(PR_SET_NAME, "burin-witness");
    try {
        give_up_root();
        char goodbye = 0;
        ssize_t got = 0;
        while ((got = read(from_backend.get(), &goodbye, 1)) < 0 && errno == EINTR) {
        }
        if (got == 0)
            tell_cups("ERROR",
                      "The backend was killed. " +
                          journal.read(sent_entry, job.uuid).value_or("Nothing was sent.") +
                          " The job will not be sent again. Check the machine, and reset it before the next job.");
    } catch (const Error&) {
        _exit(1);
    }
    _exit(0);
}

Witness::~Witness() {
    std::ignore = write(to_witness_.get(), "", 1);
}

} // namespace burin
