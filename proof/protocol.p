% The server, the person's browsers and the person's phone, as Horn clauses (docs/proof.md).
%
% Read `a | ~b | ~c` as "a, if b and c". A capitalised name is a variable. I numbers the runs, B the
% browsers and N the accounts, and none of them has a bound. No fact is ever withdrawn, so a token
% or cookie that was valid once stays valid, and every request can be repeated.
%
% A clause with `~without(D)` applies only in the variants that remove the defence D.
%
% Accounts   account(known_only, N)   the person's, in "known browsers only" mode
%            account(paired_only, N)  the person's, requires pairing, and has the mode off
%            other(N)                 any other account; the attacker has its credentials
% Clients    browser(B), attacker
% Logins     login(link(SessionId), Account)  starts with a scan
%            login(url(Kind, I), Account)     starts at a verification URL
% Sessions   session(Account, Start, Trust) records how the session was let in, for the queries.
% Requests   The first two arguments are the client that gets the reply, and the
%            remembered-browser cookie that the request carries.

% ---- The server: claims ----

% The server assesses the first claim, or the first request to the verification URL. The model
% lets any claim be the first.
cnf(first_claim, axiom, claimed(login(link(S), A), Token, Trust)
    | ~claim_request(Client, Cookie, S, Token)
    | ~hash_matches(S, Token)
    | ~authenticated(S, A, App)
    | ~admits(A, App, Cookie, Trust)).
cnf(first_open, axiom, claimed(login(url(Kind, I), A), Token, Trust)
    | ~open_request(Client, Cookie, code(login(url(Kind, I), A)), Token)
    | ~started(login(url(Kind, I), A))
    | ~admits(A, at_url(Kind), Cookie, Trust)).

% The reply goes to any client that sends the same claim token, whatever its cookie. The finalize
% token depends on a nonce that only the server has, so the attacker cannot compute that token.
cnf(claim_reply, axiom, receives(Client, finalize_token(login(link(S), A), Token))
    | ~claim_request(Client, Cookie, S, Token)
    | ~claimed(login(link(S), A), Token, Trust)).
cnf(open_reply, axiom, receives(Client, finalize_token(Login, Token))
    | ~open_request(Client, Cookie, code(Login), Token)
    | ~claimed(Login, Token, Trust)).

cnf(hash_check, axiom, hash_matches(hash(Token), Token)).
cnf(no_hash_check, axiom, hash_matches(S, Token) | ~without(hash_check)).

% ---- The server: which browser is admitted ----

% admits(Account, Route, Cookie, Trust): the route is the kind of app, or at_url(Kind).
cnf(admit_paired, axiom, admits(account(known_only, N), paired_app, Cookie, paired)).
cnf(admit_enrolled, axiom, admits(account(known_only, N), Route, Cookie, enrolled(How, Cookie))
    | ~row(Cookie, A, How)
    | ~row_applies(A, account(known_only, N))
    | ~enrols(How)).
cnf(admit_enrolment, axiom, admits(account(known_only, N), at_url(enrolment), Cookie, opened)).

% With the mode off, the model takes the worst case, which is no relay protection.
cnf(admit_mode_off, axiom, admits(account(paired_only, N), Route, Cookie, unchecked)).
cnf(admit_other, axiom, admits(other(N), Route, Cookie, unchecked)).

cnf(row_per_account, axiom, row_applies(A, A)).
cnf(passkey_enrols, axiom, enrols(passkey)).
cnf(account_page_enrols, axiom, enrols(account_page)).

cnf(row_for_any_account, axiom, row_applies(A, Other) | ~without(enrolment_per_account)).
cnf(weak_login_enrols, axiom, enrols(How) | ~without(not_enrolled_by(How))).
% The attacker shares the phone's network, so every client is a same-network client.
cnf(admit_same_network, axiom, admits(A, unpaired_app, Cookie, unchecked)
    | ~without(no_same_network)).
cnf(admit_for_old_app, axiom, admits(A, old_app, Cookie, unchecked) | ~without(mode_for_old_apps)).
cnf(admit_another_device, axiom, admits(A, at_url(another_device), Cookie, opened)
    | ~without(another_device_enrolled_only)).
% A verification URL in answer to a scan: either a fallback or an enrolment.
cnf(admit_after_scan, axiom, admits(A, at_url(after_scan), Cookie, opened)).
cnf(url_after_scan, axiom, started(login(url(after_scan, I), account(known_only, N)))
    | ~authenticated(S, account(known_only, N), unpaired_app)
    | ~without(no_url_after_scan)).

% ---- The server: finalization ----

cnf(finalize, axiom, finalized(Client, Cookie, Login, Token, Trust)
    | ~finalize_request(Client, Cookie, finalize_token(Login, Token))
    | ~claimed(Login, Token, Trust)
    | ~approved(Login, Token)).
cnf(finalize_session, axiom, receives(Client, session(A, Start, Trust))
    | ~finalized(Client, Cookie, login(Start, A), Token, Trust)).

% The cookie's new value comes from the finalize token, so a repeated request gets that value too,
% whatever its cookie. The person chooses "This is my computer" in every login.
cnf(finalize_cookie, axiom, replaces(Client, Cookie, derived(finalize_token(Login, Token)))
    | ~finalized(Client, Cookie, Login, Token, Trust)).
cnf(finalize_remembers, axiom,
    remembers(Cookie, derived(finalize_token(login(Start, A), Token)), A, my_computer)
    | ~finalized(Client, Cookie, login(Start, A), Token, Trust)).
cnf(finalize_enrols, axiom,
    remembers(Cookie, derived(finalize_token(login(url(enrolment, I), A), Token)), A, account_page)
    | ~finalized(Client, Cookie, login(url(enrolment, I), A), Token, Trust)).

% ---- The server: same-device logins ----

cnf(passkey_login, axiom, logged_in(Client, Cookie, A, passkey)
    | ~passkey_request(Client, Cookie, sign(private_key(A), client_data(Origin, challenge(I))))
    | ~origin_matches(Origin)).
cnf(origin_check, axiom, origin_matches(site)).
cnf(no_origin_check, axiom, origin_matches(Origin) | ~without(webauthn_origin)).

cnf(same_device_session, axiom, receives(Client, session(A, same_device, How))
    | ~logged_in(Client, Cookie, A, How)).
cnf(same_device_cookie, axiom, replaces(Client, Cookie, random(Client, How, I))
    | ~logged_in(Client, Cookie, A, How)).
cnf(same_device_remembers, axiom, remembers(Cookie, random(Client, How, I), A, How)
    | ~logged_in(Client, Cookie, A, How)).

% These logins make a browser remembered, and not enrolled.
cnf(weak_password, axiom, weak(password)).
cnf(weak_mailed_link, axiom, weak(mailed_link)).
cnf(weak_provisional_passkey, axiom, weak(provisional_passkey)).

% ---- The server: remembered browsers ----

% row(Cookie, Account, How): the account remembers this cookie, from a login of that kind.
cnf(new_row, axiom, row(New, A, How) | ~remembers(Old, New, A, How)).
cnf(rows_follow, axiom, row(New, A, How) | ~replaces(Client, Old, New) | ~row(Old, A, How)).
cnf(set_cookie, axiom, has_cookie(Client, New) | ~replaces(Client, Old, New)).
cnf(adopt_cookie, axiom, row(Old, A, How) | ~remembers(Old, New, A, How) | ~without(fresh_cookie)).

% ---- The server: what an account's policy allows ----

% allows(Account, Route). Where pairing is required, the server wants a pairing token, which only
% the paired app sends.
cnf(allow_paired_app, axiom, allows(A, paired_app)).
cnf(allow_unpaired_app, axiom, allows(A, unpaired_app) | ~pairing_optional(A)).
cnf(allow_old_app, axiom, allows(account(known_only, N), old_app)).
cnf(allow_enrolment, axiom, allows(A, at_url(enrolment))).
cnf(allow_another_device, axiom, allows(A, at_url(another_device)) | ~pairing_optional(A)).
cnf(allow_device_grant, axiom, allows(other(N), device_grant)).
cnf(optional_in_mode, axiom, pairing_optional(account(known_only, N))).
cnf(optional_for_other, axiom, pairing_optional(other(N))).

cnf(no_pairing_token, axiom, allows(A, unpaired_app) | ~without(pairing_token)).
cnf(unpaired_another_device, axiom, allows(A, at_url(another_device)) | ~without(no_another_device)).
cnf(any_device_grant, axiom, allows(A, device_grant) | ~without(no_device_grant)).

% RFC 8628. Whoever has the device code gets the session once the user code is typed.
cnf(device_grant, axiom, receives(Client, session(A, device_grant, unchecked))
    | ~device_request(Client, device_code(I))
    | ~types_user_code(user_code(I))
    | ~allows(A, device_grant)).

% ---- The person's browsers ----

cnf(empty_jar, axiom, has_cookie(browser(B), no_cookie(browser(B)))).

% Each login has a new claim token, and a paired browser adds its pairing proof to the login link.
% The browser does this for a page of any origin, and names the origin that it observes.
cnf(show_link, axiom, shows_link(hash(claim_token(B, Origin, I)),
    mac(mac(pairing_key(B), Origin), browser_proof(Origin, hash(claim_token(B, Origin, I)))))).
cnf(browser_claims, axiom,
    claim_request(browser(B), Cookie, hash(claim_token(B, site, I)), claim_token(B, site, I))
    | ~has_cookie(browser(B), Cookie)).

% The page at a verification URL makes a claim token of its own.
cnf(browser_opens, axiom, open_request(browser(B), Cookie, Code, page_token(B, I))
    | ~visits(B, Code)
    | ~has_cookie(browser(B), Cookie)).

% A page of the site finalizes only with the reply to its own request.
cnf(browser_finalizes_claim, axiom,
    finalize_request(browser(B), Cookie, finalize_token(Login, claim_token(B, site, I)))
    | ~receives(browser(B), finalize_token(Login, claim_token(B, site, I)))
    | ~has_cookie(browser(B), Cookie)).
cnf(browser_finalizes_open, axiom,
    finalize_request(browser(B), Cookie, finalize_token(Login, page_token(B, I)))
    | ~receives(browser(B), finalize_token(Login, page_token(B, I)))
    | ~has_cookie(browser(B), Cookie)).

% The person logs in to any account in any of their browsers, by any method.
cnf(browser_passkey, axiom,
    passkey_request(browser(B), Cookie, sign(private_key(A), client_data(site, challenge(I))))
    | ~has_cookie(browser(B), Cookie)).
cnf(browser_weak_login, axiom, logged_in(browser(B), Cookie, A, How)
    | ~weak(How)
    | ~has_cookie(browser(B), Cookie)).

% ---- The person and the phone ----

% The person scans every login link, with any app and for any account. An old app is an unpaired
% app that cannot show a verification URL.
cnf(scan, axiom, scans(S, Proof) | ~shows_link(S, Proof)).
cnf(unpaired_app, axiom, authenticated(S, A, unpaired_app) | ~scans(S, Proof) | ~allows(A, unpaired_app)).
cnf(old_app, axiom, authenticated(S, A, old_app) | ~scans(S, Proof) | ~allows(A, old_app)).

% The paired app sends its `app_proof` and its pairing token only after this check.
cnf(paired_app, axiom, authenticated(S, A, paired_app)
    | ~scans(S, Proof)
    | ~proof_matches(S, Proof)
    | ~allows(A, paired_app)).
cnf(proof_check, axiom, proof_matches(S, mac(mac(pairing_key(B), site), browser_proof(site, S)))).

cnf(no_proof_check, axiom, proof_matches(S, Proof) | ~without(proof_check)).
cnf(proof_for_any_login, axiom, proof_matches(S, mac(mac(pairing_key(B), site), browser_proof(site, Other)))
    | ~without(proof_session_id)).
cnf(proof_for_any_origin, axiom, proof_matches(S, mac(mac(pairing_key(B), Origin), browser_proof(Origin, S)))
    | ~without(proof_origin)).

% The person starts logins on the account page, and types their verification URLs.
cnf(start_at_url, axiom, started(login(url(Kind, I), A)) | ~allows(A, at_url(Kind))).
cnf(type_url, axiom, visits(B, code(Login)) | ~started(Login)).

% The attacker can show any digits, so the digits protect nothing: every login is approved.
cnf(approve_scan, axiom, approved(login(link(S), A), Token)).
cnf(approve_another_device, axiom, approved(login(url(another_device, I), A), Token)).
cnf(approve_after_scan, axiom, approved(login(url(after_scan, I), A), Token)).

% Only in an enrolment does the person take the digits from the tab in which they typed the URL.
% A verification URL works once, so that tab shows digits only if its own request came first.
cnf(approve_enrolment, axiom, approved(login(url(enrolment, I), A), page_token(B, J))
    | ~receives(browser(B), finalize_token(login(url(enrolment, I), A), page_token(B, J)))).
