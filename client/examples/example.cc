// Imports a graph file, then prints a region of it as GFA.
//
//   weft_example 127.0.0.1:7411 graph.gfa 'grch38#chr6:31982058-32002681'
#include <chrono>
#include <iostream>
#include <string>

#include "weft/client.h"

namespace {

int Fail(const weft::client::Status& status) {
  std::cerr << status.message << '\n';
  return 1;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 4) {
    std::cerr << "usage: weft_example HOST:PORT FILE REGION\n";
    return 2;
  }

  // One client serves all threads of a program.
  const auto client = weft::client::Client::Connect({.addresses = {argv[1]}});
  if (!client.ok()) return Fail(client.status);

  weft::v1::ImportHeader header;
  header.set_graph("example");
  header.set_mode(weft::v1::ImportHeader::MODE_REPLACE);
  const weft::client::Upload files[] = {weft::client::Upload::FromFile(argv[2])};
  const weft::client::Answer imported = client->Import(header, files);
  if (!imported.ok()) return Fail(imported.status);
  std::cerr << "imported " << imported->counts().segments() << " segments\n";

  // Answers stream: the callback gets each part as it arrives, and returns false to stop.
  weft::v1::ExportRequest request;
  request.set_graph("example");
  request.mutable_selection()->add_regions()->set_text(argv[3]);
  request.mutable_options()->set_format("gfa");
  const auto print = [](const weft::v1::ExportPart& part) {
    return (std::cout << part.data()).good();
  };
  const auto deadline = std::chrono::system_clock::now() + std::chrono::minutes(1);
  const weft::client::Answer exported = client->Export(request, print, {.deadline = deadline});
  if (!exported.ok()) return Fail(exported.status);
  std::cerr << "exported " << exported->counts().segments() << " segments\n";
  return std::cout.flush() ? 0 : 1;
}
