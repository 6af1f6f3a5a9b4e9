// Random graphs held plainly in memory, as the reference for selections and path queries.
#pragma once

#include <cstdint>
#include <map>
#include <random>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace weft::test {

// Twice the segment's index, plus one if reversed.
using Side = int;
using SidePair = std::pair<Side, Side>;

struct NaiveStep {
  Side side = 0;
  int64_t begin = 0;  // True coordinates.
  int64_t end = 0;
  bool jump = false;

  int segment() const { return side / 2; }
};

struct NaivePath {
  std::string sample;
  std::string name;  // The base name.
  bool is_walk = false;
  bool states_joins = false;
  std::vector<NaiveStep> steps;

  int64_t begin() const { return steps.front().begin; }
  int64_t end() const { return steps.back().end; }
};

// Has loops, inversions, hairpins, fragmented and reverse paths, and unvisited segments. By its
// seed it may also have overlaps, jumps, paths that state distances of their own, steps with no
// link under them, containments and a placeholder.
class NaiveGraph {
 public:
  explicit NaiveGraph(uint32_t seed);

  // From `low` to `high`, inclusive.
  int Pick(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }
  bool Chance(int percent) { return Pick(1, 100) <= percent; }
  const NaivePath& PickPath() { return paths[Pick(0, static_cast<int>(paths.size()) - 1)]; }
  // Touches `path`, and may overhang its end.
  std::pair<int64_t, int64_t> PickRange(const NaivePath& path, int longest);

  std::string Gfa() const;
  // Tiles so small that every boundary is crossed.
  std::string ImportOptions() const;

  static std::string Name(int segment) { return "s" + std::to_string(segment); }
  static std::string WalkText(const std::vector<Side>& walk);
  static std::vector<Side> Reversed(std::vector<Side> walk);
  int64_t Length(int segment) const { return static_cast<int64_t>(bases[segment].size()); }
  std::string Bases(Side side) const;

  std::vector<std::string> bases;
  // Distances, under both ways to write each: minus the overlap, or the gap.
  std::map<SidePair, int> links;
  std::map<SidePair, int> jumps;
  std::set<std::pair<int, int>> containments;
  std::vector<NaivePath> paths;

 private:
  Side PickNext(Side from);
  int PickDistance(Side from, Side to, bool jump);
  int Join(Side from, Side to, bool jump);
  void AddPath(const std::string& sample, bool is_walk, int64_t start);
  std::string PathLine(const NaivePath& path) const;

  std::mt19937 random_;
  int visited_count_;
  int tile_segments_;
  bool with_overlaps_;
  bool with_jumps_;
  bool with_oddities_;
  std::set<SidePair> unlinked_;
};

}  // namespace weft::test
