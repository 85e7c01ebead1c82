//! The virtual module in a browser: one page, and a WebSocket for each open tab.
//!
//! Each tab has its own thread, which looks at the module and sends what has changed. The module never waits for one.

mod http;
mod picture;
mod tab;
mod traffic;
mod variables;

pub(crate) use traffic::Traffic;

use crate::failure::{Failure, Outcome};
use http::Asked;
use std::io;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;
use std::time::Duration;
use topway_sim::Screen;

const MAX_CONNECTIONS: usize = 64;
const MAX_TABS: usize = 16;

pub(crate) struct View {
    listener: TcpListener,
    address: SocketAddr,
    /// The host as the user wrote it, which may be a name.
    given_host: String,
}

/// Counts the users of something. Each holds a clone while it is active.
#[derive(Clone, Default)]
struct Seats(Arc<()>);

impl Seats {
    fn take(&self, most: usize) -> Option<Self> {
        Some(self.clone()).filter(|seat| Arc::strong_count(&seat.0) <= most + 1)
    }
}

struct Shared {
    given_host: String,
    screen: Screen,
    traffic: Traffic,
    tabs: Seats,
}

impl View {
    pub(crate) fn listen(address: &str) -> Outcome<Self> {
        let cannot_listen = Failure::about(format!("cannot serve the view on {address}"));
        let listener = TcpListener::bind(address).map_err(&cannot_listen)?;
        let given_host = http::host_name(address).to_owned();
        let address = listener.local_addr().map_err(cannot_listen)?;
        if !address.ip().is_loopback() {
            crate::terminal::note("the view has no password: anyone who can reach this address can use it");
        }
        Ok(Self { address, listener, given_host })
    }

    pub(crate) fn url(&self) -> String {
        let host: IpAddr = match self.address.ip() {
            IpAddr::V4(Ipv4Addr::UNSPECIFIED) => Ipv4Addr::LOCALHOST.into(),
            IpAddr::V6(Ipv6Addr::UNSPECIFIED) => Ipv6Addr::LOCALHOST.into(),
            host => host,
        };
        format!("http://{}/", SocketAddr::new(host, self.address.port()))
    }

    /// Serves in the background, for as long as the program runs.
    pub(crate) fn serve(self, screen: &Screen, traffic: &Traffic) {
        let (screen, traffic) = (screen.clone(), traffic.clone());
        let shared = Arc::new(Shared { given_host: self.given_host, screen, traffic, tabs: Seats::default() });
        let connections = Seats::default();
        thread::spawn(move || {
            for stream in self.listener.incoming() {
                let Ok(stream) = stream else {
                    // Probably out of file handles, which is temporary.
                    thread::sleep(Duration::from_millis(100));
                    continue;
                };
                let (Some(seat), shared) = (connections.take(MAX_CONNECTIONS), Arc::clone(&shared)) else { continue };
                // A client's failure must not stop the server.
                _ = thread::Builder::new().spawn(move || drop((answer(stream, &shared), seat)));
            }
        });
    }
}

fn answer(mut stream: TcpStream, shared: &Shared) -> io::Result<()> {
    stream.set_nodelay(true)?;
    match http::read_request(&mut stream, &shared.given_host)? {
        Asked::Reply(reply) => reply.send(&mut stream),
        Asked::Socket(response) => match shared.tabs.take(MAX_TABS) {
            Some(_seat) => tab::serve(http::upgrade(stream, &response)?, &shared.screen, &shared.traffic),
            None => http::Reply::refusal("503 Service Unavailable", "Too many tabs are open.").send(&mut stream),
        },
    }
}
