# Replace app.example with your host name, here and in the Caddyfile, and traefik/whoami with your service's image.
services:
  proxy:
    image: caddy:2
    # The network below is IPv4 only, so Docker would relay all IPv6 visitors from one IP address of its own.
    ports: ["0.0.0.0:80:80", "0.0.0.0:443:443"]
    environment:
      CROSSLOGIN: crosslogin:8080
      SERVICE: service:80
    volumes: ["./Caddyfile:/etc/caddy/Caddyfile:ro", "certificates:/data"]
    networks:
      default: { ipv4_address: 172.29.0.200 }

  crosslogin:
    build: ..
    restart: unless-stopped
    read_only: true
    environment:
      CROSSLOGIN_PUBLIC_URL: https://app.example/auth
      CROSSLOGIN_TRUSTED_PROXY: 172.29.0.200
    volumes: ["accounts:/data"]

  service:
    image: traefik/whoami

networks:
  default:
    ipam:
      config: [{ subnet: 172.29.0.0/24 }]

volumes:
  accounts:
  certificates:
