// Random graphs go into the builder; what is read back must equal a naive model of them.
#include <gmock/gmock.h>

#include <map>
#include <random>

#include "storage/build/graph_builder.h"
#include "storage/model/edges.h"
#include "storage/read/edge_reader.h"
#include "storage/read/paths.h"
#include "storage/read/records.h"
#include "storage/read/replay.h"
#include "storage/read/segment_reader.h"
#include "storage/read/verify.h"
#include "tests/support/test_graph.h"

namespace weft {
namespace {

using ModelStep = std::tuple<std::string, bool, uint64_t, uint64_t, Entry>;  // With begin and end.
using ModelLink = std::tuple<std::string, bool, std::string, bool, std::string, std::string>;

class StoredGraph : public testing::TestWithParam<int> {
 protected:
  void SetUp() override {
    ASSERT_OK(Build([this](GraphSink& sink) {
      const uint64_t count = 2 + Below(40);
      for (uint64_t i = 0; i < count; ++i) WEFT_TRY(AddSegment(sink));
      for (uint64_t i = 0; i < 3 * count; ++i) WEFT_TRY(AddLink(sink));
      for (int i = 0; i < 5; ++i) WEFT_TRY(AddPath(sink, i == 0 ? 700 : 1 + Below(30)));
      for (int i = 0; i < 60; ++i) WEFT_TRY(AddFeature(sink));
      return Status();
    }));
    // Half of the graphs are tested as an append would leave them.
    if (GetParam() % 2 == 1)
      ASSERT_OK(Build([this](GraphSink& sink) { return ReplayGraph(*graph_, sink); }));
  }

  uint64_t Below(uint64_t limit) { return random_() % limit; }
  Handle AnyHandle() { return Handle::FromBits(static_cast<uint32_t>(Below(2 * bases_.size()))); }
  static std::string NameOf(SegmentId id) {
    return (id % 3 == 0 ? "n" : "") + std::to_string(7 * id);
  }

  Status Build(Visitor<GraphSink&> fill) {
    auto directory = std::make_unique<test::TempDir>();
    Diagnostics diagnostics({});
    WEFT_ASSIGN(const auto builder, GraphBuilder::Create({.directory = directory->path(),
                                                          .tile_segments = 1U << Below(7)},
                                                         diagnostics));
    WEFT_TRY(fill(*builder));
    WEFT_TRY(builder->Finish().status());
    WEFT_ASSIGN(graph_,
                Graph::Open(directory->path(), std::make_shared<ReadCache>(Below(2) << 24)));
    return {};
  }

  Status AddSegment(GraphSink& sink) {
    WEFT_ASSIGN(const SegmentId id, sink.Intern(NameOf(static_cast<SegmentId>(bases_.size()))));
    std::string& bases = bases_.emplace_back(Below(40) == 0 ? 70'000 : Below(12), 'N');
    for (char& base : bases) base = "ACGTACGTaN"[Below(10)];
    WEFT_TRY(sink.AppendBases(bases));
    return sink.AddPlainSegment(id, 0, "\tid:i:" + std::to_string(id));
  }

  Status AddLink(GraphSink& sink) {
    const Handle from = AnyHandle();
    const Handle to = AnyHandle();
    const uint64_t matched = Below(3) == 0 ? Below(6) : 0;
    const uint64_t inserted = Below(2);
    const std::string cigar = std::to_string(matched) + "M" + std::to_string(inserted) + "I";
    const std::string tags = Below(3) == 0 ? "\tRC:i:" + std::to_string(Below(100)) : "";
    written_.emplace(std::pair(from, to), matched + inserted);
    implied_.emplace(std::pair(to.Flipped(), from.Flipped()), matched);
    links_.emplace_back(NameOf(from.segment()), from.reverse(), NameOf(to.segment()), to.reverse(),
                        cigar, tags);
    return sink.AddLink(from, to, cigar, tags);
  }

  std::optional<uint64_t> OverlapOf(Handle from, Handle to) const {
    for (const auto* overlaps : {&written_, &implied_}) {
      const auto found = overlaps->find({from, to});
      if (found != overlaps->end()) return found->second;
    }
    return std::nullopt;
  }

  Status AddPath(GraphSink& sink, uint64_t step_count) {
    const bool states_joins = Below(2) == 0;
    std::vector<ModelStep>& steps = paths_.emplace_back();
    sink.BeginPath();
    for (Handle last; steps.size() < step_count;) {
      Handle next = AnyHandle();
      for (int tries = 0; tries < 30 && !OverlapOf(last, next); ++tries) next = AnyHandle();
      const uint64_t length = bases_[next.segment()].size();
      uint64_t begin = 0;
      Entry entry = Entry::kStart;
      if (!steps.empty()) {
        entry = Below(20) == 0 ? Entry::kGap
                               : (OverlapOf(last, next) ? Entry::kEdge : Entry::kUnlinked);
        const uint64_t stated = states_joins && Below(10) == 0 ? 1 + Below(5) : 0;
        const uint64_t overlap = stated > 0 ? stated : OverlapOf(last, next).value_or(0);
        begin = std::get<3>(steps.back());
        begin += entry == Entry::kGap ? stated
                                      : -std::min({overlap, length, bases_[last.segment()].size()});
        if (entry == Entry::kGap) WEFT_TRY(sink.AddJump());
        if (states_joins)
          WEFT_TRY(sink.AddJoins(
              stated == 0 ? "*" : std::to_string(stated) + (entry == Entry::kGap ? "J" : "M"), 1));
      }
      steps.emplace_back(NameOf(next.segment()), next.reverse(), begin, begin + length, entry);
      WEFT_TRY(sink.AddSteps({&next, 1}));
      last = next;
    }
    v1::Path path;
    path.set_name("p" + std::to_string(paths_.size()));
    return sink.EndPath(path);
  }

  Status AddFeature(GraphSink& sink) {
    const uint64_t begin = Below(1000);
    v1::Feature feature;
    feature.set_segment(NameOf(1));
    SetInterval(features_.emplace_back(Range{begin, begin + 1 + Below(1U << Below(10))}),
                *feature.mutable_interval());
    return sink.Add(feature);
  }

  void CheckSegments() {
    SegmentReader reader(*graph_);
    for (SegmentId original = 0; original < bases_.size(); ++original) {
      ASSERT_ASSIGN(const SegmentId id, graph_->RequireSegment(NameOf(original)));
      v1::Segment segment;
      ASSERT_OK(reader.ReadWithBases(id, segment));
      EXPECT_EQ(segment.bases(), bases_[original]);
      EXPECT_EQ(segment.attributes(0).value(), std::to_string(original));
      const uint64_t begin = Below(bases_[original].size() + 1);
      std::string part;
      ASSERT_OK(reader.AppendBases(id, {begin, begin + 40'000}, part));
      EXPECT_EQ(part, bases_[original].substr(begin, 40'000));
    }
    EXPECT_EQ(graph_->RequireSegment("n").status().code(), Code::kNotFound);
  }

  void CheckLinks() {
    SegmentReader reader(*graph_);
    std::vector<ModelLink> links;
    for (TileId tile = 0; tile < graph_->tile_count(); ++tile) {
      ASSERT_OK(ForEachLinkOfTile(*graph_, tile, [&](const LinkView& link) {
        v1::Edge edge;
        WEFT_TRY(LinkToEdge(reader, link, edge));
        links.emplace_back(edge.first().name(), edge.first().reverse(), edge.second().name(),
                           edge.second().reverse(), link.overlap, link.tags);
        return Status();
      }));
    }
    std::ranges::sort(links);
    std::ranges::sort(links_);
    EXPECT_EQ(links, links_);
  }

  void CheckSteps(PathId path, Range numbers) {
    std::vector<ModelStep> steps;
    ASSERT_OK(ForEachStep(*graph_, path, numbers, [&](const Step& step) {
      steps.emplace_back(step.name, step.handle.reverse(), step.offsets.begin, step.offsets.end,
                         step.entry);
      return Status();
    }));
    EXPECT_TRUE(
        std::ranges::equal(steps, std::span(paths_[path]).subspan(numbers.begin, numbers.size())));
  }

  void CheckCoordinates(PathId path) {
    const std::vector<ModelStep>& steps = paths_[path];
    const uint64_t begin = std::get<2>(steps[Below(steps.size())]) + Below(3);
    const Range offsets{begin, begin + 1 + Below(1U << Below(18))};
    const auto overlaps = [&](const ModelStep& step) {
      return offsets.Overlaps({std::get<2>(step), std::get<3>(step)});
    };
    ASSERT_ASSIGN(const Range found, StepsOverlapping(*graph_, path, offsets));
    ASSERT_EQ(found.size(), std::ranges::count_if(steps, overlaps));
    EXPECT_TRUE(std::ranges::all_of(std::span(steps).subspan(found.begin, found.size()), overlaps));
    CheckSteps(path, found);
  }

  void CheckFeatures() {
    const uint64_t begin = Below(1200);
    const Range range{begin, begin + 1 + Below(50)};
    RecordNumbers expected;
    for (uint64_t number = 0; number < features_.size(); ++number) {
      if (features_[number].Overlaps(range)) expected.push_back(number);
    }
    ASSERT_ASSIGN(const SegmentId host, graph_->RequireSegment(NameOf(1)));
    ASSERT_ASSIGN(const RecordNumbers found,
                  FindOverlapping(*graph_, SegmentRole::kFeature, host, range));
    EXPECT_EQ(found, expected);
  }

  std::mt19937_64 random_{static_cast<uint64_t>(GetParam())};
  std::vector<std::string> bases_;
  std::vector<ModelLink> links_;
  std::map<std::pair<Handle, Handle>, uint64_t> written_;
  std::map<std::pair<Handle, Handle>, uint64_t> implied_;
  std::vector<std::vector<ModelStep>> paths_;
  std::vector<Range> features_;
  std::shared_ptr<const Graph> graph_;  // Its directory is gone, as after a drop.
};

TEST_P(StoredGraph, AgreesWithTheModel) {
  ASSERT_OK(VerifyGraph(*graph_));
  CheckSegments();
  CheckLinks();
  for (PathId path = 0; path < paths_.size(); ++path) {
    CheckSteps(path, {0, paths_[path].size()});
    for (int i = 0; i < 5; ++i) CheckCoordinates(path);
  }
  for (int i = 0; i < 10; ++i) CheckFeatures();
}

INSTANTIATE_TEST_SUITE_P(Seeds, StoredGraph, testing::Range(0, 24));

}  // namespace
}  // namespace weft
