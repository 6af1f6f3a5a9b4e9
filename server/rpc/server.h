// A running service: on a socket, or inside a program.
#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>

#include "server/rpc/service_options.h"
#include "storage/catalog/catalog.h"

namespace grpc {
class Channel;
class Server;
}  // namespace grpc

namespace weft::rpc {

class Service;

// PEM text.
struct ServerTls {
  std::string certificate;
  std::string key;
  // If not empty, clients need a certificate that one of these has signed.
  std::string client_authorities;
};

struct Listener {
  std::string address;  // "HOST:PORT" or "unix:PATH".
  std::optional<ServerTls> tls;
};

class Server {
 public:
  // Without a listener, only InProcessChannel reaches the server. `catalog` must outlive it.
  static Result<std::unique_ptr<Server>> Start(Catalog& catalog, ServiceOptions options,
                                               const std::optional<Listener>& listener);
  // Cancels the calls in progress, and waits for their handlers.
  ~Server();

  // The listener's address, with the port that was picked for port 0.
  const std::string& address() const { return address_; }
  std::shared_ptr<grpc::Channel> InProcessChannel();

  // Refuses new calls, and cancels those that take longer than `grace` to end.
  void Shutdown(std::chrono::seconds grace);

 private:
  Server();

  Status LockSocket(const std::string& path);

  std::unique_ptr<Service> service_;
  std::unique_ptr<grpc::Server> server_;
  std::string address_;
  int socket_lock_ = -1;
};

}  // namespace weft::rpc
