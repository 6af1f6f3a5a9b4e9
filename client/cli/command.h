// How a command declares its arguments and flags, apart from how they are parsed.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "storage/model/status.h"
#include "weft/v1/common.pb.h"

namespace weft::cli {

class Invocation;

// Takes a value from the command line. Its error is reported as wrong usage.
using Setter = std::function<Status(const std::string& value)>;
using Names = google::protobuf::RepeatedPtrField<std::string>;
using Regions = google::protobuf::RepeatedPtrField<v1::Region>;

// Where the text of an argument or option goes. The variable must outlive the parse. A list takes
// many values. Strings and Names are taken for fields of a request, so they must be UTF-8.
struct Target {
  Target(std::string& text);
  Target(Names& names);
  Target(std::vector<std::string>& texts);
  Target(Regions& regions);
  // Numbers may have commas, and a suffix such as k or M.
  Target(uint64_t& number);
  Target(std::optional<uint64_t>& number);
  explicit Target(Setter setter, bool is_list = false) : set(std::move(setter)), list(is_list) {}

  // Takes any bytes, as a file's name may have.
  static Target Path(std::string& path);
  // Takes "A,B" as two names.
  static Target CommaSeparated(Names& names);
  // For the setter of a numeric field.
  static Target Number(std::function<void(uint64_t)> set, uint64_t max = UINT64_MAX);
  // Takes one of `choices`, and gives its index.
  static Target Choice(std::vector<std::string> choices, std::function<void(int)> set);

  Setter set;
  bool list = false;
};

struct Parameter {
  enum class Kind : uint8_t { kArgument, kOption, kFlag };

  // These refine a declaration.
  Parameter& Optional();                // Arguments are required, unless this is called.
  Parameter& Required();                // Options are not.
  Parameter& Under(std::string title);  // A heading of the help.
  Parameter& Hidden() { return Under(""); }
  Parameter& FromEnvironment();  // WEFT_SOME_FLAG stands in for --some-flag.

  Kind kind;
  std::string name;  // "GRAPH", "--format" or "-o,--output".
  std::string value_name;
  std::string help;
  Target target;
  bool required = false;
  bool from_environment = false;
  std::string heading = "Options";
};

// Values reach their targets in the order of declaration.
class Command {
 public:
  using Action = std::function<Status(Invocation&)>;

  // `example` is one or more command lines.
  Command(std::string name, std::string summary, std::string example);

  // A value that lives as long as the command, for targets and the action to refer to.
  template <typename T>
  T& Keep() {
    auto value = std::make_shared<T>();
    kept_.push_back(value);
    return *value;
  }

  // A positional argument. Only the last may be a list.
  Parameter& Argument(std::string name, std::string help, Target target);
  // An option with a value. It may be repeated if its target is a list.
  Parameter& Option(std::string name, std::string value_name, std::string help, Target target);
  Parameter& Flag(std::string name, std::string help, bool& given);
  Parameter& Flag(std::string name, std::string help, std::function<void()> on_given);

  // The argument GRAPH.
  void Graph(std::string& graph);
  // --region, --bed and --zero-based. The last also applies to regions that an argument adds. BED
  // rows come last, with their name as the label and their strand.
  void RegionOptions(Regions& regions);
  // Those, and --segments, --group, --fill, --steps, --context, --sample, --path and --no-paths.
  void SelectionOptions(v1::Selection& selection);
  // -o.
  void FileOutput();
  // -o and --json.
  void TableOutput();

  // Adds a step. Steps run in order once the command line is parsed, until one fails.
  void Run(Action action) { actions_.push_back(std::move(action)); }

  const std::string& name() const { return name_; }
  const std::string& summary() const { return summary_; }
  const std::string& example() const { return example_; }
  const std::deque<Parameter>& parameters() const { return parameters_; }
  const std::vector<Action>& actions() const { return actions_; }
  const std::string& output_path() const { return output_path_; }
  bool json() const { return json_; }
  // What was typed, less the flags that say where the server is, for provenance.
  const std::string& typed() const { return typed_; }
  void set_typed(std::string typed) { typed_ = std::move(typed); }

 private:
  std::string name_;
  std::string summary_;
  std::string example_;
  std::deque<Parameter> parameters_;
  std::vector<Action> actions_;
  std::vector<std::shared_ptr<void>> kept_;
  std::string output_path_ = "-";
  bool json_ = false;
  std::string typed_;
};

class Commands {
 public:
  Command& Add(std::string name, std::string summary, std::string example) {
    return all_.emplace_back(std::move(name), std::move(summary), std::move(example));
  }
  std::deque<Command>& all() { return all_; }

 private:
  std::deque<Command> all_;
};

}  // namespace weft::cli
