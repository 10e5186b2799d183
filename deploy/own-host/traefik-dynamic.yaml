# Traefik's dynamic configuration. Start Traefik with
# --entrypoints.websecure.address=:443 --providers.file.filename=THIS-FILE
http:
  middlewares:
    # Put this first on each router that needs a login, before any middleware that rewrites the path.
    crosslogin:
      chain: { middlewares: [crosslogin-anonymous, crosslogin-check] }
    # Put this on each router that needs no login, or a client can forge an identity there.
    crosslogin-anonymous:
      headers:
        # An empty value removes the header. Some frameworks read Remote_User or Remote.User as Remote-User.
        customRequestHeaders: {
          Remote-Id: "", Remote-User: "", Remote-Name: "", Remote-Email: "", Remote-Groups: "", Remote-Acr: "",
          Remote_Id: "", Remote_User: "", Remote_Name: "", Remote_Email: "", Remote_Groups: "", Remote_Acr: "",
          Remote.Id: "", Remote.User: "", Remote.Name: "", Remote.Email: "", Remote.Groups: "", Remote.Acr: "",
          Forwarded: "", X_Forwarded_For: "", X_Forwarded_Host: "", X_Forwarded_Proto: "", X_Real_Ip: "",
        }
    crosslogin-check:
      forwardAuth:
        # The server's --listen address, and never its public URL.
        address: http://127.0.0.1:8080/auth/auth/forward
        # Otherwise a client could name another host or path than the request's own.
        trustForwardHeader: false
        maxResponseBodySize: 65536
        authResponseHeaders: [Remote-Id, Remote-User, Remote-Name, Remote-Email, Remote-Groups, Remote-Acr]
    # Answers 403 to everybody, since no client has this IP address.
    crosslogin-closed:
      ipAllowList: { sourceRange: [255.255.255.255/32] }
    crosslogin-routes:
      headers:
        customRequestHeaders:
          # Traefik replaces X-Forwarded-Host here, so Crosslogin must refuse forward auth by this route.
          Crosslogin-Public-Route: "1"
          Crosslogin-Short-Url: "1"
          Crosslogin-Own-Host: "1"
    crosslogin-go:
      replacePathRegex: { regex: "(?i)^/(?:auth/)?go(?:/([^/]*)/?)?$", replacement: /auth/go/$1 }

  routers:
    # Only WebSockets may upgrade. Over h2c, a client could send the service forged headers.
    # This router applies to every host. Add Host rules if another of your hosts needs such upgrades.
    crosslogin-upgrades:
      rule: HeaderRegexp(`Upgrade`, `(?i)h2c`) || HeaderRegexp(`Upgrade`, `.`) && !Method(`GET`)
      priority: 100000
      middlewares: [crosslogin-closed]
      service: noop@internal
      tls: {}
    crosslogin-private:
      rule: Host(`login.example`) && PathRegexp(`(?i)^/auth(/|%2f)+private`)
      priority: 100000
      middlewares: [crosslogin-closed]
      service: noop@internal
      tls: {}
    # Crosslogin's own host, for --public-url https://login.example/auth. Serve nothing else here.
    crosslogin:
      rule: Host(`login.example`)
      middlewares: [crosslogin-routes, crosslogin-go]
      service: crosslogin
      tls: {}
    # One router for each host that Crosslogin lists. The router with the longest rule wins, so a
    # router that you add for a path takes precedence.
    wiki: { rule: "Host(`wiki.example`)", middlewares: [crosslogin], service: wiki, tls: {} }

  services:
    crosslogin: { loadBalancer: { servers: [{ url: "http://127.0.0.1:8080" }] } }
    wiki: { loadBalancer: { servers: [{ url: "http://127.0.0.1:3001" }] } }

tls:
  certificates:
    - { certFile: /etc/ssl/login.example/cert.pem, keyFile: /etc/ssl/login.example/key.pem }
    - { certFile: /etc/ssl/wiki.example/cert.pem, keyFile: /etc/ssl/wiki.example/key.pem }
