// Prints the bases of a region: spell HOST:PORT GRAPH REGION
#include <iostream>

#include "weft/client.h"
#include "weft/v1/path_queries.pb.h"

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  const auto client = weft::client::Client::Connect({.addresses = {argv[1]}});
  if (!client.ok()) {
    std::cerr << client.status.message << '\n';
    return 1;
  }

  weft::v1::SequenceRequest request;
  request.set_graph(argv[2]);
  request.add_regions()->set_text(argv[3]);
  const weft::client::Answer answer = client->Sequence(
      request, [](const weft::v1::SequenceRow& row) { return (std::cout << row.bases()).good(); });
  if (!answer.ok()) std::cerr << answer.status.message << '\n';
  return answer.ok() ? 0 : 1;
}
