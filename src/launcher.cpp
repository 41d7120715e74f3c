#include "launcher.h"

#include <condition_variable>
#include <mutex>
#include <queue>
#include <thread>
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
    has_job_.notify_one();
    return done;
  }

 private:
  std::packaged_task<void()> next_job() {
    std::unique_lock<std::mutex> lock(mutex_);
    has_job_.wait(lock, [this] { return !jobs_.empty(); });
    std::packaged_task<void()> job = std::move(jobs_.front());
    jobs_.pop();
    return job;
  }

  std::mutex mutex_;
  std::condition_variable has_job_;
  std::queue<std::packaged_task<void()>> jobs_;
};

}  // namespace

std::future<void> launch(std::function<void()> job) {
  // Never destroyed: its thread sleeps through an unload or an exit, and a fork could not join it.
  static Launcher* const launcher = new Launcher();
  return launcher->add(std::move(job));
}

}  // namespace multirecip
