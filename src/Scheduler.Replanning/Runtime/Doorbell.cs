using System.Threading.Channels;

namespace Scheduler.Replanning.Runtime;

/// <summary>
/// A signal that cuts a polling loop's pause short. A ring while nobody waits ends the next pause at once.
/// </summary>
internal sealed class Doorbell
{
    private readonly Channel<bool> _rings = Channel.CreateBounded<bool>(1);

    public void Ring() => _rings.Writer.TryWrite(true);

    public async Task WaitAsync(TimeSpan atMost, CancellationToken cancellation)
    {
        await using (var timer = new Timer(_ => Ring(), null, atMost, Timeout.InfiniteTimeSpan))
        {
            await _rings.Reader.ReadAsync(cancellation);
        }
    }
}
