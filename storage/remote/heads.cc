#include "storage/remote/heads.h"

#include <utility>

namespace weft::remote {

Heads::Shared Heads::Find(std::string_view name) const {
  const std::lock_guard lock(mutex_);
  const auto found = heads_.find(name);
  return found == heads_.end() ? nullptr : found->second;
}

Heads::ByName Heads::All() const {
  const std::lock_guard lock(mutex_);
  return heads_;
}

Result<Heads::Shared> Heads::Refresh(std::string_view name) {
  const Shared before = Find(name);
  WEFT_ASSIGN(Head read, ReadHead(bucket_, name));
  Shared head = std::make_shared<const Head>(std::move(read));
  Update(name, before, head);
  return head;
}

Status Heads::RefreshAll() {
  ByName before = All();
  WEFT_ASSIGN(const Histories histories, ListHistories(bucket_));
  for (const auto& [name, known] : before) {
    if (!histories.contains(name)) WEFT_TRY(Refresh(name).status());
  }
  for (const auto& [name, history] : histories) {
    const Shared& known = before[name];
    const ListedManifest& last = history.back();
    if (known && known->number == last.number && known->etag == last.object.etag) continue;
    WEFT_ASSIGN(std::optional<Head> head, ReadListed(bucket_, last));
    if (head) Update(name, known, std::make_shared<const Head>(*std::move(head)));
  }
  return {};
}

void Heads::Learn(std::string_view name, Head head) {
  Update(name, nullptr, std::make_shared<const Head>(std::move(head)));
}

void Heads::Update(std::string_view name, const Shared& before, const Shared& head) {
  const std::lock_guard lock(mutex_);
  const auto slot = heads_.try_emplace(std::string(name)).first;
  const Shared& known = slot->second;
  if (known && known != before && known->number >= head->number) return;
  slot->second = head;
  if (head->number == 0) heads_.erase(slot);
}

}  // namespace weft::remote
