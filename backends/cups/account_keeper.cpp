#include "backends/cups/account_keeper.h"

#include "backends/cups/detached_sender.h"
#include "backends/scheduler/ipp.h"
#include "backends/scheduler/jobs.h"
#include "backends/signals.h"

#include <thread>

namespace burin {

AccountKeeper::AccountKeeper(const CupsJob& job) {
    if (!runs_under_cups())
        return;
    const SignalsDeferred only_for_the_sender;
    std::thread([job, box = box_] { deliver_all(job, *box); }).detach();
}

AccountKeeper::~AccountKeeper() {
    const std::scoped_lock lock(box_->mutex);
    box_->closed = true;
    box_->changed.notify_all();
}

void AccountKeeper::post(const JobAccount& account) {
    const std::scoped_lock lock(box_->mutex);
    box_->latest = account;
    ++box_->posted;
    box_->changed.notify_all();
}

void AccountKeeper::flush() {
    constexpr std::chrono::seconds patience{10};
    std::unique_lock lock(box_->mutex);
    box_->changed.wait_for(lock, patience, [&] { return box_->tried == box_->posted || !runs_under_cups(); });
}

void AccountKeeper::deliver_all(const CupsJob& job, Mailbox& box) {
    constexpr std::chrono::seconds between_tries{2};
    ipp::never_ask_for_a_password();
    const OwnedJob owned(job.id, job.uuid, job.user);
    std::unique_lock lock(box.mutex);
    for (bool kept = true; !box.closed;) {
        box.changed.wait_for(lock, between_tries, [&] { return box.closed || box.tried != box.posted; });
        // A cupsd that has crashed may have forgotten what it was told.
        if (box.closed || !box.latest || (kept && box.tried == box.posted && !cupsd_has_let_go()))
            continue;
        const JobAccount account = *box.latest;
        const uint64_t number = box.posted;
        lock.unlock();
        kept = owned.keep(account);
        lock.lock();
        box.tried = number;
        box.changed.notify_all();
    }
}

} // namespace burin
