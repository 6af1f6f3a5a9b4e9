#include "client/cli/import_plan.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <utility>

#include "client/cli/input_file.h"
#include "client/cli/invocation.h"
#include "storage/model/text.h"

namespace weft::cli {
namespace {

namespace fs = std::filesystem;

// The same for all ways to write a file's folder.
fs::path RealFolderOf(const fs::path& file) {
  std::error_code error;
  const fs::path folder = fs::canonical(file.has_parent_path() ? file.parent_path() : ".", error);
  return error ? file.parent_path() : folder;
}

struct Input {
  fs::path path;
  fs::path real_folder;
  bool named = false;            // By the user, rather than found beside another input.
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
  Input input{.path = path, .real_folder = RealFolderOf(path)};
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

// The regular files beside `referrer` that a reference to `name` may mean.
std::vector<fs::path> FilesBeside(const Input& referrer, const std::string& name) {
  std::vector<fs::path> files;
  if (!referrer.size || name == "-" || name == ReferenceName(referrer.path)) return files;
  for (const char* compression : {"", ".gz", ".zst"}) {
    fs::path path = referrer.path.parent_path() / (name + compression);
    std::error_code error;
    if (fs::is_regular_file(path, error)) files.push_back(std::move(path));
  }
  return files;
}

class Planner {
 public:
  explicit Planner(const PlanOptions& options) : options_(options) {}

  Status Add(const std::string& path) {
    WEFT_ASSIGN(Input input, Inspect(path));
    input.named = true;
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

  // The importer tells files of one name apart by their folders, which it compares as text.
  void SpellFoldersAlike() {
    std::set<std::string> names;
    std::map<fs::path, fs::path> spellings;
    for (const std::string& source : options_.stored) {
      names.insert(ReferenceName(source));
      spellings.try_emplace(RealFolderOf(source), fs::path(source).parent_path());
    }
    for (const Input& input : inputs_) names.insert(ReferenceName(input.path));
    if (names.size() == options_.stored.size() + inputs_.size()) return;
    for (Input& input : inputs_) {
      if (!input.size) continue;
      const fs::path name = input.upload.name;
      const auto spelling = spellings.try_emplace(input.real_folder, name.parent_path()).first;
      input.upload.name = spelling->second / name.filename();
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
  // The input that a reference means. In order of preference, the file is: an input or a stored
  // source in the referrer's folder; one that was named or stored elsewhere; a new neighbour; the
  // neighbour of another file.
  std::optional<size_t> Find(const std::string& reference, const Input& referrer) {
    const std::string name = ReferenceName(reference);
    std::optional<size_t> named;
    std::optional<size_t> found;
    std::vector<fs::path> elsewhere;
    for (size_t index = inputs_.size(); index-- > 0;) {
      const Input& input = inputs_[index];
      if (&input == &referrer || ReferenceName(input.path) != name) continue;
      if (input.real_folder == referrer.real_folder) return index;
      std::optional<size_t>& last = input.named ? named : found;
      if (!last) last = index;
      if (input.named) elsewhere.push_back(input.path);
    }
    for (const std::string& source : options_.stored) {
      if (ReferenceName(source) != name) continue;
      if (RealFolderOf(source) == referrer.real_folder) return std::nullopt;
      if (!named) elsewhere.emplace_back(source);
    }
    if (!elsewhere.empty()) {
      WarnIfPassedOver(name, referrer, elsewhere);
      return named;
    }
    const std::optional<size_t> own =
        options_.add_references ? AddNeighbour(name, referrer) : std::nullopt;
    return own ? own : found;
  }

  // One of the files `used` stands in for `name`.
  void WarnIfPassedOver(const std::string& name, const Input& referrer,
                        const std::vector<fs::path>& used) {
    const std::vector<fs::path> beside = FilesBeside(referrer, name);
    if (beside.empty()) return;
    std::set<std::string> others;
    for (const fs::path& path : used) {
      std::error_code error;
      if (!fs::equivalent(path, beside.front(), error)) others.insert(Excerpt(path.string(), 400));
    }
    if (others.empty() || !passed_over_.insert(beside.front()).second) return;
    Warn(fmt::format("{} is taken to refer to {}, although {} lies beside it", referrer.upload.name,
                     fmt::join(others, " or "), Excerpt(beside.front().string(), 400)));
  }

  // Looks in no other folder, and takes no unknown format, so that a file from a stranger cannot
  // have private ones sent to a server.
  std::optional<size_t> AddNeighbour(const std::string& name, const Input& referrer) {
    for (const fs::path& path : FilesBeside(referrer, name)) {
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
  std::set<fs::path> passed_over_;  // The files that were warned of.
};

}  // namespace

Result<ImportPlan> PlanImport(const std::vector<std::string>& paths, const PlanOptions& options) {
  Planner planner(options);
  for (const std::string& path : paths) WEFT_TRY(planner.Add(path));
  planner.FollowReferences();
  planner.SpellFoldersAlike();
  return planner.Order();
}

}  // namespace weft::cli
