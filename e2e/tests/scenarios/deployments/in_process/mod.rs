//! The deployment scenarios that need no process of their own. They run on both databases.

mod limits;
mod mail_servers;
mod writes;
