//! The real server and both simulators, over HTTP on loopback, on a clock that the tests move.

#![allow(clippy::unwrap_used, reason = "a panic is how a test fails")]

mod harness;

mod access;
mod accounts;
mod adapter;
mod admin;
mod apply;
mod approval;
mod attacks;
mod borrowed;
mod clients;
mod commands;
mod confirmations;
mod conformance;
mod deployments;
mod endings;
mod expiry;
mod extension_points;
mod faults;
mod groups;
mod happy_path;
mod host_requests;
mod hosts;
mod joint;
mod languages;
mod library;
mod long_polls;
mod lookalike;
mod mail;
mod manual;
mod methods;
mod nodes;
mod oidc;
mod operations;
mod pages;
mod pairing;
mod passkeys;
mod races;
mod refusals;
mod relay_protection;
mod released;
mod replay;
mod replies;
mod sessions;
mod sidecar;
mod signup;
mod storage;
mod upstream;
mod vectors;
mod webidentity;
