#include "workshop/server.h"

#include "common/messages/text.h"
#include "workshop/api/api.h"
#include "workshop/callers.h"
#include "workshop/guard.h"
#include "workshop/shared_replies.h"

#include <httplib.h>

#include <semaphore>

namespace burin::workshop {
namespace {

using namespace std::chrono_literals;

const std::map<std::string_view, std::string_view>& page_files() {
    static const std::map<std::string_view, std::string_view> files{
#include "page.inc"
    };
    return files;
}

class Front {
public:
    explicit Front(const Site& site) : site_(site) {}

    /// Before the body is read.
    void admit(const httplib::Request& request) {
        check_request(request, site_);
        caller(request);
    }

    void respond(const httplib::Request& request, httplib::Response& response) {
        if (request.path.starts_with("/api/")) {
            send(ask(request), response);
            return;
        }
        const auto file = page_files().find(request.path == "/" ? "/index.html" : request.path);
        if (file == page_files().end())
            throw HttpError(404, "usage"_code, "There is no such page.");
        response.set_content(std::string(file->second), file->first.ends_with(".js")    ? "text/javascript"
                                                        : file->first.ends_with(".css") ? "text/css"
                                                        : file->first.ends_with(".svg") ? "image/svg+xml"
                                                                                        : "text/html");
    }

    static void send(const Reply& reply, httplib::Response& response) {
        response.status = reply.status;
        response.set_content(reply.json, "application/json");
        if (reply.status == 401)
            response.set_header("WWW-Authenticate", R"(Basic realm="Burin", charset="UTF-8")");
    }

private:
    uid_t caller(const httplib::Request& request) {
        const std::optional<uid_t> user =
            site_.login ? logins_.user_of(request.get_header_value("Authorization"), request.remote_addr)
                        : owner_of_connection(request.remote_addr, request.remote_port, request.local_addr,
                                              request.local_port);
        if (!user && site_.login)
            throw HttpError(401, "forbidden"_code,
                            "Log in with your name and password on the workshop's computer.");
        if (!user)
            throw HttpError(403, "forbidden"_code,
                            "The kernel cannot say who you are. Start the page with --login.");
        return *user;
    }

    Reply ask(const httplib::Request& request) {
        const uid_t user = caller(request);
        const Question question{
            request.method, request.path, {request.params.begin(), request.params.end()}, request.body};
        if (question.method == "GET" && question.path == "/api/state")
            return states_.get(user, parse_integer(question.parameter("patience")));
        return views_.get(user, question, [&] { return ask_worker(user, question); });
    }

    Reply ask_worker(uid_t user, const Question& question) {
        // Homing takes minutes.
        constexpr auto patience = 300s;
        if (!reads_a_drawing(question))
            return Worker(user).ask(question, patience);
        // Only these wait for each other, so a stop or a cancel never does.
        if (!readers_.try_acquire_for(20s))
            throw HttpError(503, "unavailable"_code, "The page is busy with other drawings. Try again.");
        const std::shared_ptr<void> turn(nullptr, [&](void*) { readers_.release(); });
        return Worker(user).ask(question, patience);
    }

    const Site& site_;
    Logins logins_;
    SharedStates states_;
    SharedViews views_;
    std::counting_semaphore<> readers_{std::max(4, static_cast<int>(std::thread::hardware_concurrency()))};
};

/// A fixed pool would let a few slow connections hold up a stop.
class ThreadEach : public httplib::TaskQueue {
    /// Newer releases of the library ask whether the work was taken, and older ones ask nothing.
    using Taken = decltype(std::declval<httplib::TaskQueue&>().enqueue({}));

    Taken enqueue(std::function<void()> work) override {
        room_.acquire();
        std::thread([this, work = std::move(work)] {
            work();
            room_.release();
        }).detach();
        return static_cast<Taken>(true);
    }

    void shutdown() override {
        for (int i = 0; i < most; ++i)
            room_.acquire();
    }

    static constexpr int most = 500;
    std::counting_semaphore<> room_{most};
};

std::unique_ptr<httplib::Server> make_server(const Site& site) {
    auto server = site.certificate.empty()
                      ? std::make_unique<httplib::Server>()
                      : std::make_unique<httplib::SSLServer>(site.certificate.c_str(), site.key.c_str());
    if (!server->is_valid())
        throw Error("system"_code,
                    "Cannot use the certificate {} with the key {}. Both must be readable PEM files, and match.",
                    in_quotes(site.certificate), in_quotes(site.key));
    server->new_task_queue = [] { return new ThreadEach; };
    // The library's default would let a second server share the port.
    server->set_socket_options([](int fd) {
        const int yes = 1;
        setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    // The body of a refused request must not be taken for the next request.
    server->set_keep_alive_max_count(1);
    server->set_tcp_nodelay(true);
    server->set_payload_max_length(upload_limit);
    server->set_default_headers(
        {{"Content-Security-Policy",
          "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"},
         {"X-Content-Type-Options", "nosniff"},
         {"Cross-Origin-Resource-Policy", "same-origin"},
         {"Cache-Control", "no-store"}});
    return server;
}

} // namespace

void serve(const Site& site, const std::function<void(int)>& listening) {
    std::ignore = std::signal(SIGPIPE, SIG_IGN);
    Front front(site);
    const std::unique_ptr<httplib::Server> server = make_server(site);
    server->set_pre_routing_handler([&](const httplib::Request& request, httplib::Response& response) {
        // The library compresses so thoroughly that it takes longer than making the job.
        const_cast<httplib::Request&>(request).headers.erase("Accept-Encoding");
        try {
            front.admit(request);
            return httplib::Server::HandlerResponse::Unhandled;
        } catch (const Error& error) {
            Front::send(reply_to(error), response);
            return httplib::Server::HandlerResponse::Handled;
        }
    });
    const auto handler = [&](const httplib::Request& request, httplib::Response& response) {
        try {
            front.respond(request, response);
        } catch (const std::exception& error) {
            Front::send(reply_to(error), response);
        }
    };
    server->Get(".{0,400}", handler).Post(".{0,400}", handler);
    const int port = site.port == 0                               ? server->bind_to_any_port(site.host)
                     : server->bind_to_port(site.host, site.port) ? site.port
                                                                  : -1;
    if (port < 0)
        throw Error("system"_code,
                    "Cannot listen on port {} of {}. If the page is running already, open it; or choose another "
                    "with --listen.",
                    site.port, in_quotes(site.host));
    listening(port);
    if (!server->listen_after_bind())
        throw Error("system"_code, "The page can take no more connections: {}.", describe_errno(errno));
}

} // namespace burin::workshop
