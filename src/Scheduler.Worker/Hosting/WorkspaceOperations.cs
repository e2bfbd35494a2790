using Scheduler.Replanning.Operations;

namespace Scheduler.Worker.Hosting;

internal static class WorkspaceOperations
{
    extension(Workspace workspace)
    {
        public Submissions Submissions => new(workspace.Store, workspace.Clock);

        public Corrections Corrections => new(workspace.Store, workspace.Clock);

        public HistoryRepairs Repairs => new(workspace.Store, workspace.Clock);
    }
}
