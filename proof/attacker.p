% The Dolev-Yao attacker (docs/proof.md). proof/protocol.p explains the notation.
% knows(X) says that the attacker has the value X, and `evil` is the attacker's origin.

% ---- Computing ----

cnf(own_values, axiom, knows(own(I))).
cnf(site_name, axiom, knows(site)).
cnf(compute_hash, axiom, knows(hash(X)) | ~knows(X)).
cnf(compute_mac, axiom, knows(mac(Key, X)) | ~knows(Key) | ~knows(X)).
cnf(compute_signature, axiom, knows(sign(Key, X)) | ~knows(Key) | ~knows(X)).
cnf(build_proof, axiom, knows(browser_proof(Origin, S)) | ~knows(Origin) | ~knows(S)).
cnf(build_client_data, axiom, knows(client_data(Origin, X)) | ~knows(Origin) | ~knows(X)).

% ---- The attacker's own client ----

cnf(attacker_claims, axiom, claim_request(attacker, Cookie, S, Token)
    | ~knows(Cookie) | ~knows(S) | ~knows(Token)).
cnf(attacker_opens, axiom, open_request(attacker, Cookie, Code, Token)
    | ~knows(Cookie) | ~knows(Code) | ~knows(Token)).
cnf(attacker_finalizes, axiom, finalize_request(attacker, Cookie, Token) | ~knows(Cookie) | ~knows(Token)).
cnf(attacker_passkey, axiom, passkey_request(attacker, Cookie, Assertion) | ~knows(Cookie) | ~knows(Assertion)).
cnf(attacker_polls, axiom, device_request(attacker, Code) | ~knows(Code)).
cnf(get_challenge, axiom, knows(challenge(I))).
cnf(get_device_code, axiom, knows(device_code(I))).
cnf(get_user_code, axiom, knows(user_code(I))).
cnf(read_reply, axiom, knows(X) | ~receives(attacker, X)).
cnf(own_empty_jar, axiom, has_cookie(attacker, no_cookie(attacker))).
cnf(read_cookie, axiom, knows(Cookie) | ~has_cookie(attacker, Cookie)).

% ---- The attacker's own accounts ----

% The phone's clauses already authenticate every known session id for these accounts, and start
% logins at verification URLs for them.
cnf(own_passkey, axiom, knows(private_key(other(N)))).
cnf(own_weak_login, axiom, logged_in(attacker, Cookie, other(N), How) | ~weak(How) | ~knows(Cookie)).
cnf(own_app, axiom, authenticated(S, other(N), paired_app) | ~knows(S)).
cnf(own_url, axiom, knows(code(login(url(Kind, I), other(N))))).
cnf(own_approval, axiom, approved(login(Start, other(N)), Token)).

% ---- Cookies from earlier attacks ----

% The person's accounts remember the attacker's browser, from logins whose sessions have ended.
cnf(earlier_cookie, axiom, knows(earlier(How))).
cnf(earlier_weak_login, axiom, row(earlier(How), A, How) | ~weak(How)).
cnf(earlier_relay, axiom, row(earlier(my_computer), A, my_computer)).

% ---- Watching and misleading the person ----

cnf(see_session_id, axiom, knows(S) | ~shows_link(S, Proof)).
cnf(see_proof, axiom, knows(Proof) | ~shows_link(S, Proof)).
cnf(show_any_link, axiom, scans(S, Proof) | ~knows(S) | ~knows(Proof)).
cnf(show_user_code, axiom, types_user_code(Code) | ~knows(Code)).
cnf(phish_another_device, axiom, knows(code(login(url(another_device, I), A)))).
cnf(phish_after_scan, axiom, knows(code(login(url(after_scan, I), A)))).

% ---- The attacker's page in the person's browser ----

% The page starts a login for its own origin, whose claim path then gets the claim token.
cnf(page_claim_token, axiom, knows(claim_token(B, evil, I))).
% The person has also paired the phone page of the attacker's site.
cnf(page_site_key, axiom, knows(mac(pairing_key(B), evil))).
% The page calls WebAuthn with a relayed challenge, and may even use the site's RP ID.
cnf(page_webauthn, axiom, knows(sign(private_key(A), client_data(evil, X))) | ~knows(X)).
% The page sends the browser to a verification URL, where the person presses the button.
cnf(page_navigates, axiom, visits(B, Code) | ~knows(Code)).
% The page plants a cookie. The `__Host-` prefix prevents that, but the proof does not rely on it.
cnf(page_plants_cookie, axiom, has_cookie(browser(B), Cookie) | ~knows(Cookie)).

% The page sends requests with the browser's cookie, unless the endpoint refuses them.
cnf(cross_site_claim, axiom, claim_request(browser(B), Cookie, S, Token)
    | ~has_cookie(browser(B), Cookie) | ~knows(S) | ~knows(Token)
    | ~without(csrf_check(claim))).
cnf(cross_site_open, axiom, open_request(browser(B), Cookie, Code, Token)
    | ~has_cookie(browser(B), Cookie) | ~knows(Code) | ~knows(Token)
    | ~without(csrf_check(verification_url))).
cnf(cross_site_finalize, axiom, finalize_request(browser(B), Cookie, Token)
    | ~has_cookie(browser(B), Cookie) | ~knows(Token)
    | ~without(csrf_check(finalize))).
cnf(shared_site_key, axiom, knows(mac(pairing_key(B), site)) | ~without(key_per_site)).

% ---- Assumptions, each of which a variant drops ----

cnf(learn_enrolment_url, axiom, knows(code(login(url(enrolment, I), A))) | ~without(secret_enrolment_url)).
cnf(show_enrolment_digits, axiom, approved(login(url(enrolment, I), A), Token)
    | ~without(own_enrolment_digits)).
cnf(steal_cookie, axiom, knows(Cookie) | ~has_cookie(browser(B), Cookie) | ~without(secret_cookie)).
cnf(see_pairing_code, axiom, knows(pairing_key(B)) | ~without(secret_pairing_code)).
cnf(phish_credential, axiom, logged_in(attacker, Cookie, A, How)
    | ~weak(How) | ~knows(Cookie)
    | ~without(secret_credentials)).
% In WebAuthn's hybrid transport, the attacker's client states the origin, and the phone signs.
cnf(hybrid_relay, axiom, knows(sign(private_key(A), client_data(site, X))) | ~knows(X)
    | ~without(out_of_bluetooth_range)).
