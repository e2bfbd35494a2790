# Give another REGISTRY to build from a mirror of Microsoft's .NET images.
ARG REGISTRY=mcr.microsoft.com

FROM ${REGISTRY}/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Scheduler.Worker -c Release -o /app --use-current-runtime --self-contained false

# The native code of OR-Tools needs glibc and libstdc++, so an Alpine image will not do.
FROM ${REGISTRY}/dotnet/aspnet:10.0
COPY --from=build /app /app
RUN install -d -o "$APP_UID" -g "$APP_UID" /var/lib/scheduler
ENV PATH=/app:$PATH \
    Scheduler__DataDirectory=/var/lib/scheduler \
    ASPNETCORE_HTTP_PORTS=
USER $APP_UID
WORKDIR /etc/scheduler
VOLUME /var/lib/scheduler
ENTRYPOINT ["scheduler"]
CMD ["run"]
