#include "server/rpc/daemon/metrics.h"

#include <fmt/core.h>
#include <prometheus/counter.h>
#include <prometheus/exposer.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>

#include <chrono>
#include <exception>
#include <vector>

namespace weft::rpc {
namespace {

// The figures that others keep.
class Readings final : public prometheus::Collectable {
 public:
  explicit Readings(MetricSources sources) : sources_(sources) {}

  std::vector<prometheus::MetricFamily> Collect() const override {
    std::vector<prometheus::MetricFamily> all;
    const auto add = [&all](const std::string& name, uint64_t value, const char* help) {
      prometheus::ClientMetric sample;
      sample.counter.value = sample.gauge.value = static_cast<double>(value);
      using Type = prometheus::MetricType;
      all.push_back({name, help, name.ends_with("_total") ? Type::Counter : Type::Gauge, {sample}});
    };
    add("weft_memory_cache_bytes", sources_.cache->used_bytes(), "Memory that holds tiles.");
    if (sources_.remote == nullptr) return all;
    const RemoteStats stats = sources_.remote->Stats();
    add("weft_store_up", stats.up ? 1 : 0, "Whether the last poll of the object store succeeded.");
    add("weft_store_requests_total", stats.requests, "Requests to the object store.");
    add("weft_store_retries_total", stats.retries, "Requests that repeated a failed one.");
    add("weft_store_sent_bytes_total", stats.bytes_sent, "Bytes sent to the object store.");
    add("weft_store_received_bytes_total", stats.bytes_received, "Bytes from the object store.");
    add("weft_store_cache_graphs", stats.cached_graphs, "Graphs in the disk cache.");
    add("weft_store_cache_bytes", stats.cached_bytes, "The size of the graphs in the disk cache.");
    add("weft_store_cache_hits_total", stats.hits, "Uses of a graph that was in the disk cache.");
    add("weft_store_cache_fetches_total", stats.fetches, "Graphs fetched into the disk cache.");
    add("weft_store_cache_evictions_total", stats.evictions, "Graphs removed to make room.");
    return all;
  }

 private:
  const MetricSources sources_;
};

// No label holds a client's text, so the number of series is bounded and they reveal no names.
class PrometheusMetrics final : public Metrics {
 public:
  // Throws if it cannot listen.
  PrometheusMetrics(const std::string& address, MetricSources sources)
      : readings_(std::make_shared<Readings>(sources)), exposer_(address) {
    exposer_.RegisterCollectable(registry_);
    exposer_.RegisterCollectable(readings_);
    address_ = fmt::format("{}:{}", address.substr(0, address.rfind(':')),
                           exposer_.GetListeningPorts().at(0));
  }

  const std::string& address() const override { return address_; }

  void Count(const CallRecord& call) override {
    const prometheus::Labels method = {{"method", std::string(call.method)}};
    calls_.Add({*method.begin(), {"code", std::string(call.code)}}).Increment();
    seconds_.Add(method, bounds_).Observe(std::chrono::duration<double>(call.elapsed).count());
    received_.Add(method).Increment(static_cast<double>(call.bytes_in));
    sent_.Add(method).Increment(static_cast<double>(call.bytes_out));
    if (call.method == "Import") (call.code == "OK" ? committed_ : failed_).Increment();
  }

 private:
  using Counters = prometheus::Family<prometheus::Counter>;

  Counters& NewCounters(const char* name, const char* help) {
    return prometheus::BuildCounter().Name(name).Help(help).Register(*registry_);
  }

  const std::shared_ptr<prometheus::Registry> registry_ = std::make_shared<prometheus::Registry>();
  const prometheus::Histogram::BucketBoundaries bounds_ = {
      0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60, 600};
  Counters& calls_ = NewCounters("weft_calls_total", "Calls that have ended.");
  Counters& received_ = NewCounters("weft_received_bytes_total", "Bytes in requests.");
  Counters& sent_ = NewCounters("weft_sent_bytes_total", "Bytes in responses.");
  Counters& imports_ = NewCounters("weft_imports_total", "Imports that have ended.");
  prometheus::Counter& committed_ = imports_.Add({{"outcome", "committed"}});
  prometheus::Counter& failed_ = imports_.Add({{"outcome", "failed"}});
  prometheus::Family<prometheus::Histogram>& seconds_ = prometheus::BuildHistogram()
                                                            .Name("weft_call_duration_seconds")
                                                            .Help("How long calls took.")
                                                            .Register(*registry_);
  const std::shared_ptr<Readings> readings_;
  std::string address_;
  prometheus::Exposer exposer_;
};

}  // namespace

Result<std::unique_ptr<Metrics>> Metrics::Start(const std::string& address, MetricSources sources) {
  try {
    return std::make_unique<PrometheusMetrics>(address, sources);
  } catch (const std::exception&) {
    return Status::IoError(fmt::format(
        "cannot serve metrics on {}: the port is taken, or the address is not this machine's",
        address));
  }
}

}  // namespace weft::rpc
