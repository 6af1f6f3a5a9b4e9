#include "tests/unit/paths/naive_graph.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <string_view>

namespace weft::test {
namespace {

std::string Signed(Side side, const char* separator) {
  return NaiveGraph::Name(side / 2) + separator + (side % 2 == 0 ? "+" : "-");
}

SidePair OtherStrand(SidePair pair) { return {pair.second ^ 1, pair.first ^ 1}; }

}  // namespace

NaiveGraph::NaiveGraph(uint32_t seed)
    : random_(seed),
      visited_count_(Pick(3, 40)),
      tile_segments_(1 << Pick(1, 4)),
      with_overlaps_(Chance(50)),
      with_jumps_(Chance(50)),
      with_oddities_(Chance(30)) {
  bases.resize(visited_count_ + Pick(0, 8));
  for (std::string& text : bases) {
    for (int length = Pick(1, 9); length > 0; --length) text += "ACGT"[Pick(0, 3)];
  }
  for (int sample = Pick(2, 5); sample > 0; --sample) {
    const bool is_walk = Chance(50);
    int64_t start = Chance(50) ? 0 : Pick(1, 500);
    for (int fragment = Pick(1, 3); fragment > 0; --fragment) {
      AddPath(fmt::format("h{}", sample), is_walk, start);
      start = paths.back().end() + Pick(0, 20);
    }
  }
  const int count = static_cast<int>(bases.size());
  for (int extra = 3 * (count - visited_count_); extra > 0; --extra) {
    const Side from = Pick(2 * visited_count_, 2 * count - 1);
    const Side to = Pick(Chance(50) ? 0 : 2 * visited_count_, 2 * count - 1);
    Join(from, to, with_jumps_ && !links.contains({from, to}) && Chance(15));
  }
  for (int tries = with_oddities_ ? 3 : 0; tries > 0; --tries) {
    const int outer = Pick(0, count - 1);
    const int inner = Pick(0, count - 1);
    if (Length(outer) > Length(inner) + 1) containments.emplace(outer, inner);
  }
}

Side NaiveGraph::PickNext(Side from) {
  if (Chance(5)) return from ^ Pick(0, 1);
  if (Chance(6)) return Pick(0, 2 * visited_count_ - 1);
  const int ahead = (from % 2 == 0 ? 1 : -1) * Pick(1, 2);
  return 2 * ((from / 2 + ahead + visited_count_) % visited_count_) + from % 2;
}

int NaiveGraph::PickDistance(Side from, Side to, bool jump) {
  if (jump) return Pick(0, 40);
  const int most_overlap = static_cast<int>(std::min(Length(from / 2), Length(to / 2))) - 1;
  return with_overlaps_ ? -Pick(0, most_overlap) : 0;
}

int NaiveGraph::Join(Side from, Side to, bool jump) {
  const SidePair pair(from, to);
  if (!jump && with_oddities_ && !links.contains(pair) && Chance(5))
    unlinked_.insert({pair, OtherStrand(pair)});
  if (!jump && unlinked_.contains(pair)) return 0;
  std::map<SidePair, int>& joins = jump ? jumps : links;
  const int distance = joins.emplace(pair, PickDistance(from, to, jump)).first->second;
  joins.emplace(OtherStrand(pair), distance);
  return distance;
}

void NaiveGraph::AddPath(const std::string& sample, bool is_walk, int64_t start) {
  NaivePath path{sample, sample + "#1#c", is_walk, !is_walk && Chance(30), {}};
  const Side first = Pick(0, 2 * visited_count_ - 1);
  path.steps.push_back({first, start, start + Length(first / 2)});
  for (int left = Pick(0, 35); left > 0; --left) {
    const NaiveStep last = path.steps.back();
    const Side side = PickNext(last.side);
    const bool jump = with_jumps_ && !is_walk && Chance(10);
    int distance = Join(last.side, side, jump);
    if (path.states_joins && Chance(30)) distance = PickDistance(last.side, side, jump);
    const int64_t begin = last.end + distance;
    path.steps.push_back({side, begin, begin + Length(side / 2), jump});
  }
  paths.push_back(std::move(path));
}

std::pair<int64_t, int64_t> NaiveGraph::PickRange(const NaivePath& path, int longest) {
  const int begin = Pick(static_cast<int>(path.begin()), static_cast<int>(path.end()) - 1);
  return {begin, begin + Pick(1, longest)};
}

std::string NaiveGraph::PathLine(const NaivePath& path) const {
  std::vector<Side> sides;
  std::string list;
  for (const NaiveStep& step : path.steps) {
    if (!sides.empty()) list += step.jump ? ';' : ',';
    list += Signed(step.side, "");
    sides.push_back(step.side);
  }
  std::string joins;
  for (size_t i = 1; path.states_joins && i < path.steps.size(); ++i) {
    joins += fmt::format("{}{}{}", i == 1 ? "" : ",",
                         std::abs(path.steps[i].begin - path.steps[i - 1].end),
                         path.steps[i].jump ? 'J' : 'M');
  }
  if (!path.is_walk) {
    return fmt::format("P\t{}:{}-{}\t{}\t{}\n", path.name, path.begin(), path.end(), list,
                       joins.empty() ? "*" : joins);
  }
  return fmt::format("W\t{}\t1\tc\t{}\t{}\t{}\n", path.sample, path.begin(), path.end(),
                     WalkText(sides));
}

std::string NaiveGraph::Gfa() const {
  std::string gfa;
  for (size_t i = 0; i < bases.size(); ++i) gfa += fmt::format("S\ts{}\t{}\n", i, bases[i]);
  for (const auto& [pair, distance] : links) {
    if (pair > OtherStrand(pair)) continue;
    gfa += fmt::format("L\t{}\t{}\t{}M\n", Signed(pair.first, "\t"), Signed(pair.second, "\t"),
                       -distance);
  }
  for (const auto& [pair, distance] : jumps) {
    if (pair > OtherStrand(pair)) continue;
    gfa += fmt::format("J\t{}\t{}\t{}\n", Signed(pair.first, "\t"), Signed(pair.second, "\t"),
                       distance);
  }
  for (const auto& [outer, inner] : containments)
    gfa += fmt::format("C\ts{}\t+\ts{}\t+\t1\t{}M\n", outer, inner, Length(inner));
  if (with_oddities_) gfa += "L\ts0\t+\tundefined\t+\t0M\nL\tundefined\t+\ts2\t+\t0M\n";
  for (const NaivePath& path : paths) gfa += PathLine(path);
  return gfa;
}

std::string NaiveGraph::ImportOptions() const {
  return fmt::format("tile_segments: {}", tile_segments_);
}

std::string NaiveGraph::WalkText(const std::vector<Side>& walk) {
  std::string text;
  for (const Side side : walk) text += (side % 2 == 0 ? ">" : "<") + Name(side / 2);
  return text;
}

std::vector<Side> NaiveGraph::Reversed(std::vector<Side> walk) {
  std::ranges::reverse(walk);
  for (Side& side : walk) side ^= 1;
  return walk;
}

std::string NaiveGraph::Bases(Side side) const {
  std::string text = bases[side / 2];
  if (side % 2 == 0) return text;
  std::ranges::reverse(text);
  for (char& base : text) base = "TGCA"[std::string_view("ACGT").find(base)];
  return text;
}

}  // namespace weft::test
