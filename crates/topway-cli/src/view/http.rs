//! The minimal HTTP server of the view, and its access checks.

use std::io::{self, Read, Write};
use std::net::{IpAddr, TcpStream};
use std::time::{Duration, Instant};
use tungstenite::WebSocket;
use tungstenite::handshake::server::{Request, Response, create_response, write_response};
use tungstenite::http::Version;
use tungstenite::protocol::{Role, WebSocketConfig};

const MAX_REQUEST_LEN: usize = 32 << 10;
/// The longest message from a tab is an edit of a graph.
const MAX_MESSAGE_LEN: usize = 16 << 10;
/// For a whole request to arrive, and for a write to make progress.
const PATIENCE: Duration = Duration::from_secs(5);
const SOCKET_PATH: &str = "/socket";

/// Everything that is served. No URL is ever mapped to a file on disk.
const ASSETS: [(&str, &str, &str); 9] = [
    ("/", "text/html", include_str!("assets/index.html")),
    ("/view.css", "text/css", include_str!("assets/view.css")),
    ("/icon.svg", "image/svg+xml", include_str!("assets/icon.svg")),
    ("/view.js", "text/javascript", include_str!("assets/view.js")),
    ("/panel.js", "text/javascript", include_str!("assets/panel.js")),
    ("/problems.js", "text/javascript", include_str!("assets/problems.js")),
    ("/shared.js", "text/javascript", include_str!("assets/shared.js")),
    ("/traffic.js", "text/javascript", include_str!("assets/traffic.js")),
    ("/variables.js", "text/javascript", include_str!("assets/variables.js")),
];

const HEADERS: &str = "Connection: close\r\nAllow: GET, HEAD\r\nCache-Control: no-store\r\nX-Content-Type-Options: nosniff\r\n\
    Content-Security-Policy: default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'\r\n";

pub(super) enum Asked {
    Reply(Reply),
    /// The answer that accepts it.
    Socket(Response),
}

pub(super) struct Reply {
    status: &'static str,
    content_type: &'static str,
    body: &'static str,
    is_for_head: bool,
}

impl Reply {
    pub(super) fn refusal(status: &'static str, why: &'static str) -> Self {
        Self { status, content_type: "text/plain", body: why, is_for_head: false }
    }

    pub(super) fn send(&self, stream: &mut TcpStream) -> io::Result<()> {
        let (Self { status, content_type, .. }, len) = (self, self.body.len());
        let body = if self.is_for_head { "" } else { self.body };
        let head =
            format!("HTTP/1.1 {status}\r\nContent-Type: {content_type}; charset=utf-8\r\nContent-Length: {len}\r\n");
        stream.write_all(format!("{head}{HEADERS}\r\n{body}").as_bytes())
    }
}

/// `HOST:PORT` without its port, and without the brackets of an IPv6 address.
pub(super) fn host_name(authority: &str) -> &str {
    let with_port = authority.rsplit_once(':').filter(|(_, port)| port.bytes().all(|byte| byte.is_ascii_digit()));
    with_port.map_or(authority, |(host, _)| host).trim_start_matches('[').trim_end_matches(']')
}

/// Guards against DNS rebinding: another site can point its own name at this machine, but its requests then carry that
/// name.
fn is_own_host(authority: &str, given_host: &str, local: IpAddr) -> bool {
    let (name, local) = (host_name(authority), local.to_canonical());
    name.eq_ignore_ascii_case(given_host)
        || name.parse() == Ok(local)
        || (local.is_loopback() && name.eq_ignore_ascii_case("localhost"))
}

pub(super) fn read_request(stream: &mut TcpStream, given_host: &str) -> io::Result<Asked> {
    let (deadline, mut bytes, mut len) = (Instant::now() + PATIENCE, vec![0; MAX_REQUEST_LEN], 0);
    stream.set_write_timeout(Some(PATIENCE))?;
    while len < bytes.len() {
        // Once no time is left, this fails.
        stream.set_read_timeout(Some(deadline.saturating_duration_since(Instant::now())))?;
        len += Some(stream.read(&mut bytes[len..])?).filter(|&read| read > 0).ok_or(io::ErrorKind::UnexpectedEof)?;
        let mut headers = [httparse::EMPTY_HEADER; 100];
        let mut request = httparse::Request::new(&mut headers);
        match request.parse(&bytes[..len]) {
            Ok(httparse::Status::Partial) => {}
            Ok(httparse::Status::Complete(_)) => {
                return Ok(match route(&request, given_host, stream.local_addr()?.ip()) {
                    Asked::Reply(reply) => Asked::Reply(Reply { is_for_head: request.method == Some("HEAD"), ..reply }),
                    socket => socket,
                });
            }
            Err(_) => return Ok(Asked::Reply(Reply::refusal("400 Bad Request", "This is not an HTTP request."))),
        }
    }
    Ok(Asked::Reply(Reply::refusal("431 Request Header Fields Too Large", "The request is too long.")))
}

fn route(request: &httparse::Request<'_, '_>, given_host: &str, local: IpAddr) -> Asked {
    let refuse = |status, why| Asked::Reply(Reply::refusal(status, why));
    let header = |name: &str| {
        let found = request.headers.iter().find(|header| header.name.eq_ignore_ascii_case(name));
        found.map(|header| String::from_utf8_lossy(header.value))
    };
    let Some(host) = header("Host").filter(|host| is_own_host(host, given_host, local)) else {
        return refuse(
            "403 Forbidden",
            "The view does not accept this host name. Use the address that topway printed.",
        );
    };
    // A browser always says which page opens a socket.
    if header("Origin").is_some_and(|origin| !origin.eq_ignore_ascii_case(&format!("http://{host}"))) {
        return refuse("403 Forbidden", "The view cannot be used from another site.");
    }
    if !matches!(request.method, Some("GET" | "HEAD")) {
        return refuse("405 Method Not Allowed", "Only GET and HEAD are served.");
    }
    let path = request.path.and_then(|path| path.split('?').next()).unwrap_or_default();
    match ASSETS.iter().find(|asset| asset.0 == path) {
        Some(&(_, content_type, body)) => {
            Asked::Reply(Reply { status: "200 OK", content_type, body, is_for_head: false })
        }
        None if path == SOCKET_PATH => accept_socket(request)
            .map_or_else(|| refuse("400 Bad Request", "This is not a valid WebSocket request."), Asked::Socket),
        None => refuse("404 Not Found", "There is no such page."),
    }
}

fn accept_socket(request: &httparse::Request<'_, '_>) -> Option<Response> {
    let version = if request.version == Some(1) { Version::HTTP_11 } else { Version::HTTP_10 };
    let start = Request::builder().method(request.method?).version(version);
    let whole = request.headers.iter().fold(start, |request, header| request.header(header.name, header.value));
    create_response(&whole.body(()).ok()?).ok()
}

pub(super) fn upgrade(mut stream: TcpStream, response: &Response) -> io::Result<WebSocket<TcpStream>> {
    let mut head = Vec::new();
    write_response(&mut head, response).map_err(io::Error::other)?;
    stream.write_all(&head)?;
    // The write buffer holds the largest screen, and otherwise only answers to pings.
    let limits = WebSocketConfig::default().max_write_buffer_size(80 << 20).read_buffer_size(4096);
    let limits = limits.max_message_size(Some(MAX_MESSAGE_LEN)).max_frame_size(Some(MAX_MESSAGE_LEN));
    Ok(WebSocket::from_raw_socket(stream, Role::Server, Some(limits)))
}
