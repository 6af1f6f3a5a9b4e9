#include "storage/build/sorter.h"

#include <algorithm>

#include "storage/encoding/bytes.h"

namespace weft {
namespace {

std::string_view KeyOfEntry(std::string_view entry) { return ByteReader(entry).Section(); }

Status VisitEntry(std::string_view entry, Visitor<std::string_view, std::string_view> visit) {
  ByteReader reader(entry);
  const std::string_view key = reader.Section();
  return visit(key, reader.Rest());
}

struct SortedRun {
  SpoolReader reader;
  Range rest;
  std::string_view entry;
  std::string_view key;

  Status Advance() {
    WEFT_ASSIGN(entry, reader.ReadFrame(rest.begin));
    key = KeyOfEntry(entry);
    return {};
  }
};

}  // namespace

Status Sorter::Add(std::string_view key, std::string_view value) {
  char head[sizeof(Slot::head)] = {};
  key.copy(head, sizeof(head));
  const auto word = [&](size_t index) {
    return __builtin_bswap64(LoadWord<uint64_t>(head + 8 * index));
  };
  const std::scoped_lock lock(mutex_);
  slots_.push_back({{word(0), word(1), word(2)}, entries_.size()});
  entry_.clear();
  PutSection(key, entry_);
  entry_ += value;
  PutSection(entry_, entries_);
  return entries_.size() + slots_.size() * sizeof(Slot) < memory_bytes_ ? Status() : Spill();
}

std::string_view Sorter::EntryAt(const Slot& slot) const {
  return ByteReader(std::string_view(entries_).substr(slot.offset)).Section();
}

void Sorter::SortSlots() {
  std::sort(slots_.begin(), slots_.end(), [this](const Slot& a, const Slot& b) {
    for (size_t word = 0; word < std::size(a.head); ++word) {
      if (a.head[word] != b.head[word]) return a.head[word] < b.head[word];
    }
    return KeyOfEntry(EntryAt(a)) < KeyOfEntry(EntryAt(b));
  });
}

Status Sorter::Spill() {
  if (slots_.empty()) return {};
  SortSlots();
  const uint64_t begin = spool_.size();
  for (const Slot& slot : slots_) WEFT_TRY(spool_.AppendFrame(EntryAt(slot)));
  runs_.push_back({begin, spool_.size()});
  slots_.clear();
  entries_.clear();
  return {};
}

Status Sorter::Drain(Visitor<std::string_view, std::string_view> visit) {
  if (!runs_.empty()) {
    WEFT_TRY(Spill());
    return Merge(visit);
  }
  SortSlots();
  for (const Slot& slot : slots_) WEFT_TRY(VisitEntry(EntryAt(slot), visit));
  return {};
}

Status Sorter::Merge(Visitor<std::string_view, std::string_view> visit) {
  std::vector<SortedRun> runs(runs_.size(), SortedRun{SpoolReader(spool_)});
  std::vector<SortedRun*> heap;
  for (size_t i = 0; i < runs.size(); ++i) {
    runs[i].rest = runs_[i];
    WEFT_TRY(runs[i].Advance());
    heap.push_back(&runs[i]);
  }
  const auto later = [](const SortedRun* a, const SortedRun* b) { return a->key > b->key; };
  std::make_heap(heap.begin(), heap.end(), later);
  while (!heap.empty()) {
    std::pop_heap(heap.begin(), heap.end(), later);
    SortedRun& run = *heap.back();
    WEFT_TRY(VisitEntry(run.entry, visit));
    if (run.rest.size() == 0) {
      heap.pop_back();
    } else {
      WEFT_TRY(run.Advance());
      std::push_heap(heap.begin(), heap.end(), later);
    }
  }
  return {};
}

}  // namespace weft
