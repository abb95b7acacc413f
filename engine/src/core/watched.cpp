#include "core/watched.h"

#include <utility>

namespace vitrail {

void Inbox::post(std::uint32_t token) {
  const std::scoped_lock lock(mutex_);
  if (token >= posted_.size()) posted_.resize(std::size_t{token} + 1);
  if (posted_[token]) return;
  posted_[token] = true;
  tokens_.push_back(token);
}

void Inbox::take(std::vector<std::uint32_t>& tokens) {
  const std::scoped_lock lock(mutex_);
  tokens.assign(tokens_.begin(), tokens_.end());
  tokens_.clear();
  for (const std::uint32_t token : tokens) posted_[token] = false;
}

Watched::~Watched() { notify(); }

void Watched::watch(const std::shared_ptr<Inbox>& inbox, std::uint32_t token) const {
  const std::scoped_lock lock(mutex_);
  std::erase_if(watchers_, [](const Watcher& watcher) { return watcher.inbox.expired(); });
  watchers_.push_back({inbox, token});
}

void Watched::unwatch(const Inbox& inbox, std::uint32_t token) const {
  const std::scoped_lock lock(mutex_);
  std::erase_if(watchers_,
                [&](const Watcher& watcher) { return watcher.token == token && watcher.inbox.lock().get() == &inbox; });
}

void Watched::markChanged() {
  ++revision_;
  notify();
}

void Watched::notify() const {
  const std::scoped_lock lock(mutex_);
  for (const Watcher& watcher : watchers_) {
    if (const auto inbox = watcher.inbox.lock()) inbox->post(watcher.token);
  }
}

}  // namespace vitrail
