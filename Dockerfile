FROM rust:1.95-bookworm AS build
WORKDIR /source
COPY . .
RUN scripts/image-root /image

FROM scratch
COPY --from=build /image/system/ /
COPY --from=build --chown=65532:65532 /image/home/ /
USER 65532:65532
ENV CROSSLOGIN_LISTEN=0.0.0.0:8080 CROSSLOGIN_DATABASE=sqlite:///data/crosslogin.db
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=15s --timeout=6s CMD ["/crosslogin", "healthcheck"]
ENTRYPOINT ["/crosslogin"]
CMD ["serve"]
