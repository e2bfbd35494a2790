using Scheduler.Drills.Harness;

namespace Scheduler.Tests.Support;

/// <summary>
/// One broker and one database server, each started when first needed. Tests that use them run one at a time.
/// </summary>
[CollectionDefinition(Name)]
public sealed class Servers : ICollectionFixture<Servers.Fixture>
{
    public const string Name = "servers";

    public sealed class Fixture : IAsyncDisposable
    {
        private readonly RabbitServer _rabbit = new();
        private readonly PostgresServer _postgres = new();

        internal RabbitServer Rabbit => Installed(RabbitServer.IsInstalled, "rabbitmq-server", _rabbit);

        internal PostgresServer Postgres => Installed(PostgresServer.IsInstalled, "postgresql", _postgres);

        public async ValueTask DisposeAsync()
        {
            await _rabbit.DisposeAsync();
            await _postgres.DisposeAsync();
        }

        private static T Installed<T>(bool installed, string package, T server)
        {
            Assert.SkipUnless(installed, $"This test needs Debian's package {package}.");
            return server;
        }
    }
}
