import { Center, Group, Paper, Stack, Text, Title } from "@mantine/core";
import { IconLock } from "@tabler/icons-react";
import type { ReactNode } from "react";

import { Empty, Page } from "./layout";
import logo from "../logo.svg";

/** A page for someone who is not in the application. */
export function Notice({ title, children }: { title: string; children: ReactNode }) {
  return (
    <Center component="main" mih="80vh" p="md">
      <title>{`${title} · Seafall`}</title>
      <Paper withBorder p="xl" w={400}>
        <Stack>
          <Group gap="sm">
            <img src={logo} alt="" width={32} height={32} />
            <Title order={1}>{title}</Title>
          </Group>
          {children}
        </Stack>
      </Paper>
    </Center>
  );
}

export function OnlyFor({ who }: { who: string }) {
  return (
    <Paper withBorder>
      <Empty icon={IconLock} title={`This page is for ${who}`}>
        An admin of your organisation can change your role.
      </Empty>
    </Paper>
  );
}

export function BrokenPage() {
  return (
    <Notice title="This page could not be shown">
      <Text>Reload it to try again. Your edits, runs and results are kept.</Text>
    </Notice>
  );
}

export function NotFoundPage() {
  return (
    <Page title="Page not found" parents={[{ to: "/", label: "Wells" }]} about="There is nothing at this address." />
  );
}
