#include "launcher.h"

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <queue>
#include <utility>

namespace multirecip {
namespace {

class Launcher {
 public:
  Launcher() {
    std::thread([this] {
      while (true) next_job()();
    }).detach();
  }

  std::future<void> add(std::function<void()> job) {
    const std::lock_guard<std::mutex> lock(mutex_);
    std::future<void> done = jobs_.emplace(std::move(job)).get_future();
    is_idle_ = false;
    has_job_.notify_one();
    return done;
  }

 private:
  std::packaged_task<void()> next_job() {
    linger_until([this] { return !is_idle_; });
    std::unique_lock<std::mutex> lock(mutex_);
    has_job_.wait(lock, [this] { return !jobs_.empty(); });
    std::packaged_task<void()> job = std::move(jobs_.front());
    jobs_.pop();
    is_idle_ = jobs_.empty();
    return job;
  }

  std::mutex mutex_;
  std::condition_variable has_job_;
  std::queue<std::packaged_task<void()>> jobs_;
  std::atomic<bool> is_idle_{true};  // whether `jobs_` is empty, to be read without the lock
};

}  // namespace

std::future<void> launch(std::function<void()> job) {
  // Never destroyed: its thread sleeps through an unload or an exit, and a fork could not join it.
  static Launcher* const launcher = new Launcher();
  return launcher->add(std::move(job));
}

}  // namespace multirecip
