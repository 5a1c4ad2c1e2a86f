import { Outlet } from "react-router";

import { useSession } from "../api/session";
import { Page, Tabs } from "../components/layout";
import { OnlyFor } from "../components/notices";

const TABS = [
  { to: "/admin", label: "Users" },
  { to: "/admin/tokens", label: "API tokens" },
  { to: "/admin/audit", label: "Audit trail" },
];
const INSTALLATION_TABS = [
  { to: "/admin/organisations", label: "Organisations" },
  { to: "/admin/maps", label: "Map tiles" },
];

export function AdminPage() {
  const { isAdmin, installation_admin, organisation } = useSession();
  return (
    <Page title="Admin" about={installation_admin ? `${organisation}, and the whole installation` : organisation}>
      {isAdmin ? (
        <>
          <Tabs label="Admin" tabs={installation_admin ? [...TABS, ...INSTALLATION_TABS] : TABS} />
          <Outlet />
        </>
      ) : (
        <OnlyFor who="admins" />
      )}
    </Page>
  );
}
