using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Storage;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Storage;

[Collection(Servers.Name)]
public sealed class InputPagingTests(Servers.Fixture servers)
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task LargePendingInputs_AreReadAFewAtATime_AndAllInOrder(bool postgres)
    {
        await using Rig rig = await Rig.StartAsync(
            postgres: postgres ? await servers.Postgres.NewDatabaseAsync() : null
        );
        await rig.Store.Database.ExecuteAsync(
            "INSERT INTO inputs (network, kind, id, body, received_at) VALUES ('shuttle', @kind, @id, @body, 0)",
            "abcde"
                .Select(letter => new
                {
                    kind = InputKinds.Forecast,
                    id = $"{letter}",
                    body = new string(letter, 3 << 20),
                })
                .ToList(),
            default
        );

        // A page ends at 4 MB, so it holds two of them. An edit during the first shows in those not yet read.
        List<char> read = [];
        await foreach (StoredInput input in rig.Store.Inputs.PendingAsync("shuttle", InputKinds.Forecast, default))
        {
            read.Add(input.Body[0]);
            await rig.Store.Database.ExecuteAsync("UPDATE inputs SET body = upper(body)", null, default);
        }

        Assert.Equal("abCDE", string.Concat(read));
    }
}
