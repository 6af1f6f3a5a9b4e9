// Times calls to a server through the client library. The benchmark runs it.
//
//   time_calls ADDRESS GRAPH export|sequence|neighbors|locate|lift CLIENTS [TARGET] < inputs
//
// Each input line is a region or a segment, and makes one call; for lift, all make one call, to
// TARGET. Prints a line for each call, with its milliseconds and its bytes or rows, and then the
// seconds that all took.
#include <atomic>
#include <chrono>
#include <iostream>
#include <map>
#include <span>
#include <string>
#include <thread>
#include <vector>

#include "weft/client.h"
#include "weft/v1/graph_queries.pb.h"
#include "weft/v1/path_queries.pb.h"

namespace {

using weft::client::Answer;
using weft::client::Client;
using Clock = std::chrono::steady_clock;
namespace v1 = weft::v1;

struct Call {
  std::string graph;
  std::string target;
  std::span<const std::string> inputs;
  uint64_t size = 0;
  double milliseconds = 0;

  auto CountRows() {
    return [this](const auto& /*row*/) { return ++size > 0; };
  }
};

Answer Export(const Client& client, Call& call) {
  v1::ExportRequest request;
  request.set_graph(call.graph);
  request.mutable_selection()->add_regions()->set_text(call.inputs[0]);
  return client.Export(request, [&](const v1::ExportPart& part) {
    call.size += part.data().size();
    return true;
  });
}

Answer Sequence(const Client& client, Call& call) {
  v1::SequenceRequest request;
  request.set_graph(call.graph);
  request.add_regions()->set_text(call.inputs[0]);
  return client.Sequence(request, call.CountRows());
}

Answer Neighbors(const Client& client, Call& call) {
  v1::NeighborsRequest request;
  request.set_graph(call.graph);
  request.add_segments(call.inputs[0]);
  return client.Neighbors(request, call.CountRows());
}

Answer Locate(const Client& client, Call& call) {
  v1::LocateRequest request;
  request.set_graph(call.graph);
  request.add_segments(call.inputs[0]);
  return client.Locate(request, call.CountRows());
}

Answer Lift(const Client& client, Call& call) {
  v1::LiftRequest request;
  request.set_graph(call.graph);
  request.add_to(call.target);
  for (const std::string& region : call.inputs) request.add_regions()->set_text(region);
  return client.Lift(request, call.CountRows());
}

using Method = Answer (*)(const Client&, Call&);

double MillisecondsSince(Clock::time_point start) {
  return std::chrono::duration<double, std::milli>(Clock::now() - start).count();
}

// Makes the next call that no other client has taken, until there are none. False if one fails.
bool RunClient(const std::string& address, Method method, std::span<Call> calls,
               std::atomic<size_t>& next) {
  const auto client = Client::Connect({.addresses = {address}});
  // A worker connects once, so connecting is not timed.
  weft::client::Status status =
      client.ok() ? client->List({}, [](const v1::ListRow&) { return true; }).status
                  : client.status;
  for (size_t i = next++; status.ok() && i < calls.size(); i = next++) {
    const Clock::time_point start = Clock::now();
    status = method(*client, calls[i]).status;
    calls[i].milliseconds = MillisecondsSince(start);
  }
  if (!status.ok()) std::cerr << status.message + "\n";
  return status.ok();
}

}  // namespace

int main(int argc, char** argv) {
  const std::map<std::string, Method> methods = {{"export", Export},
                                                 {"sequence", Sequence},
                                                 {"neighbors", Neighbors},
                                                 {"locate", Locate},
                                                 {"lift", Lift}};
  if (argc < 5 || !methods.contains(argv[3])) {
    std::cerr << "usage: time_calls ADDRESS GRAPH METHOD CLIENTS [TARGET] < inputs\n";
    return 2;
  }
  const Method method = methods.at(argv[3]);
  std::vector<std::string> inputs;
  for (std::string line; std::getline(std::cin, line);) inputs.push_back(line);
  const size_t per_call = method == Lift ? inputs.size() : 1;
  std::vector<Call> calls;
  for (size_t i = 0; i < inputs.size(); i += per_call)
    calls.push_back({argv[2], argc > 5 ? argv[5] : "", std::span(inputs).subspan(i, per_call)});

  std::atomic<size_t> next = 0;
  std::atomic<bool> failed = false;
  const Clock::time_point start = Clock::now();
  std::vector<std::jthread> clients(std::stoul(argv[4]));
  for (std::jthread& client : clients) {
    client = std::jthread([&] {
      if (!RunClient(argv[1], method, calls, next)) failed = true;
    });
  }
  clients.clear();
  const double seconds = MillisecondsSince(start) / 1000;
  for (const Call& call : calls) std::cout << call.milliseconds << '\t' << call.size << '\n';
  std::cout << seconds << '\n';
  return failed ? 1 : 0;
}
