#include "weft/client.h"

#include <gmock/gmock.h>

#include <array>
#include <atomic>
#include <chrono>
#include <memory>
#include <string>
#include <thread>
#include <vector>

#include "server/rpc/server.h"
#include "storage/model/flag_text.h"
#include "tests/support/test_graph.h"
#include "weft/address.h"

namespace weft::client {
namespace {

// Two servers of one store.
class ClientTest : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_ASSIGN(catalog_, OpenLocalCatalog({.directory = folder_.path()}));
    ConnectOptions options{.retry_for = std::chrono::seconds(0)};
    for (size_t index = 0; index < servers_.size(); ++index) {
      const auto count = [this, index](const rpc::CallRecord& /*call*/) { ++calls_[index]; };
      ASSERT_ASSIGN(servers_[index], rpc::Server::Start(*catalog_, {.on_call = count},
                                                        rpc::Listener{"127.0.0.1:0"}));
      options.addresses.push_back(servers_[index]->address());
    }
    client_ = *Client::Connect(options);
    ASSERT_TRUE(Import("g", Upload::FromBytes("g.gfa", "S\ta\tACGT\n")).ok());
    request_.set_graph("g");
  }

  Answer Import(const std::string& graph, const Upload& file, const CallOptions& options = {}) {
    v1::ImportHeader header;
    header.set_graph(graph);
    return client_.Import(header, {&file, 1}, options);
  }

  Result<std::string> Export(const CallOptions& options = {}) {
    std::string text;
    const auto append = [&](const v1::ExportPart& part) {
      return !text.append(part.data()).empty();
    };
    const Status status = client_.Export(request_, append, options).status;
    return {status, text};
  }

  test::TempDir folder_;
  std::unique_ptr<Catalog> catalog_;
  std::array<std::atomic<int>, 2> calls_{};
  std::array<std::unique_ptr<rpc::Server>, 2> servers_;
  Client client_;
  v1::ExportRequest request_;
};

TEST_F(ClientTest, ThreadsShareOneClientWhoseReadsAreSpread) {
  std::array<std::jthread, 8> threads;
  for (std::jthread& thread : threads) {
    thread = std::jthread([this] {
      for (int call = 0; call < 10; ++call) EXPECT_EQ(*Export(), "S\ta\tACGT\n");
    });
  }
  for (std::jthread& thread : threads) thread.join();
  EXPECT_EQ(calls_[0], 41);  // With the import.
  EXPECT_EQ(calls_[1], 40);
}

TEST_F(ClientTest, CallsFailOverUntilNoServerIsLeft) {
  servers_[0].reset();
  for (int call = 0; call < 4; ++call) EXPECT_TRUE(Export().ok());
  EXPECT_TRUE(client_.Drop("g").ok());
  EXPECT_EQ(Export().status.code, Code::kNotFound);
  servers_[1].reset();
  EXPECT_EQ(Export().status.code, Code::kUnavailable);
}

TEST_F(ClientTest, TheCallerCanEndARead) {
  EXPECT_EQ(Export({.deadline = std::chrono::system_clock::now()}).status.code,
            Code::kDeadlineExceeded);
  Cancellation cancellation;
  EXPECT_TRUE(Export({.cancellation = &cancellation}).ok());
  cancellation.Cancel();
  EXPECT_EQ(Export({.cancellation = &cancellation}).status.code, Code::kCancelled);
  EXPECT_EQ(client_.Export(request_, [](const v1::ExportPart&) { return false; }).status.code,
            Code::kCancelled);
}

TEST_F(ClientTest, AnUploadThatFailsOrIsCancelledStoresNothing) {
  Cancellation cancellation;
  for (const Code code : {Code::kDataLoss, Code::kCancelled}) {
    const Upload good = Upload::FromBytes("", "S\ta\t" + std::string(600'000, 'A') + "\n");
    const auto read = [&](std::span<char> buffer) {
      Result<size_t> count = good.read(buffer);
      if (*count == 0 && code == Code::kCancelled) cancellation.Cancel();
      if (*count == 0 && code == Code::kDataLoss) count.status = {code, "a bad disk"};
      return count;
    };
    EXPECT_EQ(Import("h", {"h.gfa", read}, {.cancellation = &cancellation}).status.code, code);
    EXPECT_EQ(client_.Verify("h").status.code, Code::kNotFound);
  }
}

// Refused options open no channel.
TEST(ConnectTest, RefusesToExposeOrMangleAToken) {
  ConnectOptions options{.addresses = {"127.0.0.1:1", "elsewhere.invalid:1"}, .token = "secret"};
  EXPECT_THAT(Client::Connect(options).status.message, testing::HasSubstr("--insecure"));
  options.token = "two\nlines";
  EXPECT_THAT(Client::Connect(options).status.message, testing::HasSubstr("one word"));
}

TEST(AddressTest, OnlyLoopbackIsOnThisMachine) {
  for (const char* near : {"127.0.0.1:1", "127.9.9.9:0", "localhost:1", "[::1]:1", "unix:a/b"})
    EXPECT_TRUE(IsAddress(near) && IsOnThisMachine(near)) << near;
  for (const char* far : {"0.0.0.0:1", "[::]:1", "127.0.0.1.invalid:1", "localhost.invalid:1"})
    EXPECT_TRUE(IsAddress(far) && !IsOnThisMachine(far)) << far;
  for (const char* bad : {"", "host", "host:", ":1", "host:65536", "::1:1", "a://b:1", "unix:"})
    EXPECT_FALSE(IsAddress(bad)) << bad;
}

TEST(QuantityTest, ReadsWhatPeopleType) {
  const std::pair<const char*, uint64_t> cases[] = {{"0", 0},
                                                    {"1,234,567", 1'234'567},
                                                    {"10kb", 10'000},
                                                    {"1.5M", 1'500'000},
                                                    {"2GiB", uint64_t{2} << 30},
                                                    {"18446744073709551615", UINT64_MAX}};
  for (const auto& [text, value] : cases) {
    ASSERT_ASSIGN(const uint64_t parsed, ParseQuantity(text));
    EXPECT_EQ(parsed, value) << text;
  }
  for (const char* bad : {"", "-1", "k", "1.5", "1,5k", "1e6", "1 k", "1.2.3", "20000000T", "1i"})
    EXPECT_FALSE(ParseQuantity(bad).ok()) << bad;
}

}  // namespace
}  // namespace weft::client
