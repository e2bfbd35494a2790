using Scheduler.Drills.Harness;

namespace Scheduler.Tests.Support;

/// <summary>
/// Two brokers and one database server, each started when first needed. Tests that use them run one at a time.
/// </summary>
[CollectionDefinition(Name)]
public sealed class Servers : ICollectionFixture<Servers.Fixture>
{
    public const string Name = "servers";

    public sealed class Fixture : IAsyncDisposable
    {
        private readonly RabbitServer _rabbit = new();
        private readonly RabbitServer _rabbit4 = new(RabbitServer.Version4);
        private readonly PostgresServer _postgres = new();

        internal RabbitServer Rabbit => Installed(_rabbit.IsInstalled, "Debian's rabbitmq-server", _rabbit);

        /// <summary>
        /// Version 4 where it is installed. Debian's has quorum queues too, though no limit on deliveries.
        /// </summary>
        internal RabbitServer Newest => _rabbit4.IsInstalled ? _rabbit4 : Rabbit;

        internal PostgresServer Postgres => Installed(PostgresServer.IsInstalled, "Debian's postgresql", _postgres);

        public async ValueTask DisposeAsync()
        {
            await _rabbit.DisposeAsync();
            await _rabbit4.DisposeAsync();
            await _postgres.DisposeAsync();
        }

        private static T Installed<T>(bool installed, string package, T server)
        {
            Assert.SkipUnless(installed, $"This test needs {package}.");
            return server;
        }
    }
}
