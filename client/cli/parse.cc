#include "client/cli/parse.h"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <utility>

#include "storage/model/flag_text.h"
#include "storage/model/text.h"

namespace weft::cli {
namespace {

using Arguments = std::vector<std::string>;

ExitCode Misused(std::string_view message, std::string_view command) {
  Tell(fmt::format("error: {}\nTry \"{} --help\".", message, command));
  return kWrongUsage;
}

std::string Overview(const Command& general, Commands& commands) {
  std::string text =
      fmt::format("{}\nUsage: weft [OPTIONS] COMMAND ...\n\nCommands:\n", general.summary());
  for (const Command& command : commands.all())
    text += fmt::format("  {:<14}{}\n", command.name(), command.summary());
  text += "\nOptions, before or after the command. WEFT_SOME_FLAG stands in for --some-flag:\n";
  for (const Parameter& option : general.parameters())
    text += fmt::format("  {:<30}{}\n", option.name + " " + option.value_name, option.help);
  return text + fmt::format("\nExample:\n  {}\n", general.example());
}

// How many arguments the general flag at `index` takes up: 0 if it is none.
size_t GeneralFlagWidth(const Command& general, const Arguments& arguments, size_t index) {
  for (const Parameter& parameter : general.parameters()) {
    if (arguments[index] == parameter.name) return parameter.kind == Parameter::Kind::kFlag ? 1 : 2;
    if (arguments[index].starts_with(parameter.name + "=")) return 1;
  }
  return 0;
}

// The indexes of the arguments that are not general flags or their values.
std::vector<size_t> OwnArguments(const Command& general, const Arguments& arguments) {
  std::vector<size_t> indexes;
  for (size_t index = 0; index < arguments.size();) {
    const size_t width = GeneralFlagWidth(general, arguments, index);
    if (width == 0) indexes.push_back(index);
    index += std::max<size_t>(width, 1);
  }
  return indexes;
}

const CLI::Option* Declare(const Parameter& parameter, CLI::App& app) {
  if (parameter.kind == Parameter::Kind::kFlag) {
    return app.add_flag(parameter.name, parameter.help)
        ->group(parameter.heading)
        ->disable_flag_override();
  }
  const auto keep = [](const CLI::results_t& /*values*/) { return true; };
  CLI::Option* option = app.add_option(parameter.name, keep, parameter.help);
  option->type_name(parameter.value_name)->required(parameter.required);
  if (parameter.kind == Parameter::Kind::kOption) {
    option->group(parameter.heading);
    if (parameter.target.list) option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  } else if (parameter.target.list) {
    option->expected(1, -1)->allow_extra_args();
  }
  return option;
}

Status ApplyVariable(const Parameter& parameter) {
  const std::string name = VariableOfFlag(parameter.name);
  const char* found = std::getenv(name.c_str());
  const std::string value = found == nullptr ? "" : found;
  const bool flag = parameter.kind == Parameter::Kind::kFlag;
  if (value.empty() || (flag && (value == "0" || value == "false"))) return {};
  if (flag && value != "1" && value != "true")
    return Status::InvalidInput(name + " must be 1, 0, true or false");
  return parameter.target.set(value).WithContext(name);
}

// CLI11 would read the name "[a,b]" as a list. No real argument ends in a null character.
void ProtectBrackets(std::string& argument) {
  if (argument.starts_with('[') && argument.ends_with(']')) argument += '\0';
}

Status Apply(const Parameter& parameter, const CLI::Option& option) {
  if (option.count() == 0 && parameter.from_environment) return ApplyVariable(parameter);
  for (std::string value : option.results()) {
    std::erase(value, '\0');
    WEFT_TRY(parameter.target.set(value).WithContext(option.get_name()));
  }
  return {};
}

// Only the chosen command is declared to CLI11, which keeps the program's start short.
std::variant<Command*, ExitCode> ParseFor(Command& command, const Command& general,
                                          Arguments arguments) {
  CLI::App app(command.summary(), "weft " + command.name());
  std::vector<std::string_view> examples;
  Split(command.example(), '\n', examples);
  for (std::string_view& example : examples) example = Trim(example);
  app.footer(
      fmt::format("\"weft --help\" lists the options that all commands take.\n\nExample:\n  {}",
                  fmt::join(examples, "\n  ")));
  std::vector<std::pair<const Parameter*, const CLI::Option*>> declared;
  declared.reserve(command.parameters().size() + general.parameters().size());
  for (const auto* parameters : {&command.parameters(), &general.parameters()}) {
    for (const Parameter& parameter : *parameters)
      declared.emplace_back(&parameter, Declare(parameter, app));
  }
  std::ranges::for_each(arguments, ProtectBrackets);
  std::ranges::reverse(arguments);  // As CLI11 wants them.
  try {
    app.parse(arguments);
  } catch (const CLI::CallForHelp&) {
    std::fputs(app.help().c_str(), stdout);
    return kDone;
  } catch (const CLI::ParseError& error) {
    return Misused(Excerpt(error.what(), 500), app.get_name());
  }
  for (const auto& [parameter, option] : declared) {
    if (const Status applied = Apply(*parameter, *option); !applied.ok())
      return Misused(applied.message(), app.get_name());
  }
  return &command;
}

ExitCode RefuseCommand(const std::string& word, Commands& commands) {
  if (word.starts_with('-'))
    return Misused(fmt::format("expected a command before \"{}\"", Excerpt(word)), "weft");
  std::vector<std::string> names(commands.all().size());
  std::ranges::transform(commands.all(), names.begin(), &Command::name);
  const std::vector<std::string> nearest = NearestNames(word, names, 1);
  return Misused(fmt::format("there is no command \"{}\"{}", Excerpt(word),
                             nearest.empty() ? "" : "; did you mean " + nearest[0] + "?"),
                 "weft");
}

}  // namespace

std::variant<Command*, ExitCode> ParseCommandLine(Arguments arguments, const Command& general,
                                                  Commands& commands) {
  const std::vector<size_t> own = OwnArguments(general, arguments);
  if (own.empty()) {
    std::fputs(Overview(general, commands).c_str(), stderr);
    return kWrongUsage;
  }
  const std::string word = arguments[own[0]];
  if (word == "help" && own.size() > 1)
    return ParseCommandLine({arguments[own[1]], "--help"}, general, commands);
  if (word == "help" || word == "--help" || word == "-h" || word == "--version") {
    std::fputs(
        word == "--version" ? "weft " WEFT_VERSION "\n" : Overview(general, commands).c_str(),
        stdout);
    return kDone;
  }
  const auto command = std::ranges::find(commands.all(), word, &Command::name);
  if (command == commands.all().end()) return RefuseCommand(word, commands);
  std::string typed = "weft";
  for (const size_t index : own) typed += " " + arguments[index];
  command->set_typed(std::move(typed));
  arguments.erase(arguments.begin() + static_cast<ptrdiff_t>(own[0]));
  return ParseFor(*command, general, std::move(arguments));
}

}  // namespace weft::cli
