#pragma once

#include <condition_variable>
#include <deque>
#include <future>
#include <thread>

namespace burin {

/// Does tasks in order, beside the thread that hands them over. It lasts for them all, because the kernel leaves a
/// short-lived thread on its parent's core. Where no thread is to be had, each task is done at once.
template <typename Result>
class SecondThread {
public:
    SecondThread() {
        try {
            thread_ = std::jthread([this](const std::stop_token& stop) { work(stop); });
        } catch (const std::system_error&) {
            return;
        }
    }

    template <typename Work>
    std::future<Result> start(Work work) {
        std::packaged_task<Result()> task(std::move(work));
        std::future<Result> result = task.get_future();
        if (!thread_.joinable()) {
            task();
            return result;
        }
        const std::scoped_lock lock(mutex_);
        tasks_.push_back(std::move(task));
        added_.notify_one();
        return result;
    }

private:
    void work(const std::stop_token& stop) {
        for (std::unique_lock lock(mutex_); added_.wait(lock, stop, [&] { return !tasks_.empty(); }); lock.lock()) {
            std::packaged_task<Result()> task = std::move(tasks_.front());
            tasks_.pop_front();
            lock.unlock();
            task();
        }
    }

    std::mutex mutex_;
    std::condition_variable_any added_;
    std::deque<std::packaged_task<Result()>> tasks_;
    std::jthread thread_;
};

} // namespace burin
