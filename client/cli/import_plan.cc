#include "client/cli/import_plan.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <filesystem>
#include <optional>
#include <span>
#include <utility>

#include "client/cli/input_file.h"
#include "client/cli/invocation.h"
#include "storage/model/text.h"

namespace weft::cli {
namespace {

namespace fs = std::filesystem;

struct Input {
  fs::path path;
  std::optional<uint64_t> size;  // Only a regular file has one.
  client::Upload upload;
  embedded::Preview preview;
  std::vector<size_t> needs;  // Indexes of other inputs.
};

// A pipe cannot be read twice, so what the preview took from it is kept.
client::Upload Replaying(std::string head, client::Upload rest) {
  rest.read = [replay = client::Upload::FromBytes("", std::move(head)).read,
               read = std::move(rest.read)](std::span<char> buffer) {
    const client::Result<size_t> replayed = replay(buffer);
    return *replayed > 0 ? replayed : read(buffer);
  };
  return rest;
}

Result<Input> Inspect(const std::string& path) {
  Input input{.path = path};
  std::error_code error;
  if (const uint64_t size = fs::file_size(path, error); !error && path != "-") input.size = size;
  const client::Upload file = client::Upload::FromFile(path);
  std::string head;
  UploadSource source(file, input.size ? nullptr : &head);
  WEFT_ASSIGN(input.preview, embedded::PreviewOf(source));
  input.upload = input.size ? client::Upload::FromFile(path) : Replaying(std::move(head), file);
  if (!IsUtf8(path)) input.upload.name = Excerpt(path, 4 * path.size());
  return input;
}

// Files refer to each other by name, wherever they were and however they are compressed now.
std::string ReferenceName(const fs::path& path) {
  const bool compressed = path.extension() == ".gz" || path.extension() == ".zst";
  return compressed ? path.stem() : path.filename();
}

class Planner {
 public:
  explicit Planner(const PlanOptions& options) : options_(options) {}

  Status Add(const std::string& path) {
    WEFT_ASSIGN(Input input, Inspect(path));
    inputs_.push_back(std::move(input));
    return {};
  }

  void FollowReferences() {
    for (size_t index = 0; index < inputs_.size(); ++index) {  // The list grows meanwhile.
      Input& input = inputs_[index];
      for (const std::string& name : input.preview.needs)
        if (const auto other = Find(name, input)) input.needs.push_back(*other);
      for (const std::string& name : input.preview.followed_by)
        if (const auto other = Find(name, input)) inputs_[*other].needs.push_back(index);
    }
  }

  ImportPlan Order() {
    ImportPlan plan;
    std::vector<bool> seen(inputs_.size());
    for (const bool fasta_only : {true, false}) {
      for (size_t index = 0; index < inputs_.size(); ++index)
        if (!fasta_only || inputs_[index].preview.format == "fasta") Place(index, seen, plan);
    }
    if (std::ranges::all_of(inputs_, [](const Input& input) { return input.size.has_value(); }))
      for (const Input& input : inputs_) plan.total_bytes += *input.size;
    return plan;
  }

 private:
  std::optional<size_t> Find(const std::string& reference, const Input& referrer) {
    const std::string name = ReferenceName(reference);
    for (size_t index = 0; index < inputs_.size(); ++index)
      if (ReferenceName(inputs_[index].path) == name) return index;
    const bool stored = std::ranges::any_of(
        options_.stored, [&](const std::string& source) { return ReferenceName(source) == name; });
    if (stored || !options_.add_references || !referrer.size) return std::nullopt;
    return AddNeighbour(name, referrer);
  }

  // Looks in no other folder, and takes no unknown format, so that a file from a stranger cannot
  // have private ones sent to a server.
  std::optional<size_t> AddNeighbour(const std::string& name, const Input& referrer) {
    for (const char* compression : {"", ".gz", ".zst"}) {
      const fs::path path = referrer.path.parent_path() / (name + compression);
      std::error_code error;
      if (name == "-" || !fs::is_regular_file(path, error)) continue;
      Result<Input> input = Inspect(path);
      if (!input.ok()) Warn(input.status().message());
      if (!input.ok() || input->preview.format.empty()) continue;
      Tell(fmt::format("also reading {}, which {} refers to", Excerpt(path.string(), 400),
                       referrer.upload.name));
      inputs_.push_back(*std::move(input));
      return inputs_.size() - 1;
    }
    return std::nullopt;
  }

  // Places an input after all that it needs. A cycle is cut where it closes.
  void Place(size_t root, std::vector<bool>& seen, ImportPlan& plan) {
    if (seen[root]) return;
    seen[root] = true;
    for (std::vector<size_t> stack = {root}; !stack.empty();) {
      Input& input = inputs_[stack.back()];
      const auto next = std::ranges::find_if(input.needs, [&](size_t need) { return !seen[need]; });
      if (next == input.needs.end()) {
        plan.files.push_back(std::move(input.upload));
        stack.pop_back();
      } else {
        seen[*next] = true;
        stack.push_back(*next);
      }
    }
  }

  const PlanOptions& options_;
  std::deque<Input> inputs_;
};

}  // namespace

Result<ImportPlan> PlanImport(const std::vector<std::string>& paths, const PlanOptions& options) {
  Planner planner(options);
  for (const std::string& path : paths) WEFT_TRY(planner.Add(path));
  planner.FollowReferences();
  return planner.Order();
}

}  // namespace weft::cli
