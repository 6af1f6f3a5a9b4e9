#include "importers/io/background_source.h"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <string>
#include <thread>
#include <utility>

namespace weft {
namespace {

// Blocks on their way from one thread to the other. An empty one marks the end.
class BlockQueue {
 public:
  static constexpr size_t kCapacityBytes = size_t{1} << 20;

  bool ready() const { return !blocks_.empty() || ended_; }
  bool has_room() const { return bytes_ < kCapacityBytes && !ended_; }

  void Push(std::string block) {
    ended_ = block.empty();
    bytes_ += block.size();
    blocks_.push_back(std::move(block));
  }
  std::string Pop() {
    if (blocks_.empty()) return {};
    std::string block = std::move(blocks_.front());
    blocks_.pop_front();
    bytes_ -= block.size();
    return block;
  }

 private:
  std::deque<std::string> blocks_;
  size_t bytes_ = 0;
  bool ended_ = false;
};

class BackgroundSource final : public ByteSource {
 public:
  BackgroundSource(ByteSource& input, const FilterFactory& make_filter,
                   const Diagnostics& diagnostics)
      : input_(input),
        diagnostics_(diagnostics),
        filter_(make_filter(feed_)),
        worker_([this] { Work(); }) {}

  ~BackgroundSource() override {
    {
      const std::scoped_lock lock(mutex_);
      stopping_ = true;
    }
    changed_.notify_all();
    worker_.join();
  }

  Result<std::string_view> Next() override {
    std::unique_lock lock(mutex_);
    while (true) {
      changed_.wait(lock, [this] { return unfiltered_.has_room() || filtered_.ready(); });
      if (!unfiltered_.has_room()) break;
      lock.unlock();
      WEFT_ASSIGN(std::string block, ReadInput());
      lock.lock();
      unfiltered_.Push(std::move(block));
      changed_.notify_all();
    }
    block_ = filtered_.Pop();
    changed_.notify_all();
    if (!block_.empty() || failure_.ok()) return std::string_view(block_);
    return failure_.WithContext(diagnostics_.Describe(diagnostics_.here()));
  }

 private:
  // What the filter reads.
  class Feed final : public ByteSource {
   public:
    explicit Feed(BackgroundSource& owner) : owner_(owner) {}

    Result<std::string_view> Next() override {
      std::unique_lock lock(owner_.mutex_);
      owner_.changed_.wait(lock, [this] { return owner_.unfiltered_.ready() || owner_.stopping_; });
      if (owner_.stopping_) return Status::Cancelled("the reader has gone");
      block_ = owner_.unfiltered_.Pop();
      owner_.changed_.notify_all();
      return std::string_view(block_);
    }

   private:
    BackgroundSource& owner_;
    std::string block_;
  };

  Result<std::string> ReadInput() {
    if (rest_of_input_.empty()) {
      WEFT_ASSIGN(rest_of_input_, input_.Next());
    }
    const std::string_view block = rest_of_input_.substr(0, BlockQueue::kCapacityBytes / 4);
    rest_of_input_.remove_prefix(block.size());
    return std::string(block);
  }

  void Work() {
    for (bool more = true; more;) {
      const Result<std::string_view> outcome = filter_->Next();
      std::string block(outcome.ok() ? *outcome : "");
      std::unique_lock lock(mutex_);
      changed_.wait(lock, [this] { return filtered_.has_room() || stopping_; });
      more = !block.empty() && !stopping_;
      failure_ = outcome.status();
      filtered_.Push(std::move(block));
      changed_.notify_all();
    }
  }

  ByteSource& input_;
  const Diagnostics& diagnostics_;
  std::string_view rest_of_input_;
  std::string block_;

  std::mutex mutex_;  // Guards the next five.
  std::condition_variable changed_;
  BlockQueue unfiltered_;
  BlockQueue filtered_;
  Status failure_;
  bool stopping_ = false;

  Feed feed_{*this};
  std::unique_ptr<ByteSource> filter_;
  std::thread worker_;
};

}  // namespace

std::unique_ptr<ByteSource> RunInBackground(ByteSource& input, const FilterFactory& make_filter,
                                            const Diagnostics& diagnostics) {
  return std::make_unique<BackgroundSource>(input, make_filter, diagnostics);
}

}  // namespace weft
