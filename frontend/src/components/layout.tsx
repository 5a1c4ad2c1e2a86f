import { Anchor, ColorSwatch, Group, Paper, Stack, Text, Title } from "@mantine/core";
import type { Icon } from "@tabler/icons-react";
import { type ReactNode, useId } from "react";
import { Link, NavLink } from "react-router";

export type Parent = { to: string; label: string };
type PageProps = { title: string; parents?: Parent[]; about?: ReactNode; actions?: ReactNode; children?: ReactNode };

export function Page({ title, parents, about, actions, children }: PageProps) {
  return (
    <Stack>
      <title>{`${title} · Seafall`}</title>
      <Group justify="space-between" align="end">
        <div className="page-title">
          {parents && (
            <nav aria-label="Breadcrumbs" className="crumbs">
              {parents.map(({ to, label }) => (
                <Anchor key={to} component={Link} to={to} size="xs">
                  {label}
                </Anchor>
              ))}
            </nav>
          )}
          <Title order={1}>{title}</Title>
          <Text c="dimmed" size="sm">
            {about}
          </Text>
        </div>
        <Group gap="xs">{actions}</Group>
      </Group>
      {children}
    </Stack>
  );
}

export type Tab = { to: string; label: string; faults?: number; end?: boolean };

/** Tabs that are links, so that each has its address. */
export function Tabs({ label, tabs }: { label: string; tabs: Tab[] }) {
  return (
    <nav aria-label={label} className="tabs">
      {tabs.map(({ to, label, faults, end = true }) => (
        <NavLink key={to} to={to} end={end} preventScrollReset>
          {label}
          {faults ? (
            <span className="fault-count" role="img" aria-label={`${faults} to correct`}>
              {faults}
            </span>
          ) : null}
        </NavLink>
      ))}
    </nav>
  );
}

type PanelProps = { title: string; about?: ReactNode; actions?: ReactNode; children: ReactNode };

export function Panel({ title, about, actions, children }: PanelProps) {
  const id = useId();
  return (
    <Paper component="section" aria-labelledby={id} withBorder p="md" pt="sm" miw={0}>
      <Group justify="space-between" gap="xs" mb="xs" mih={28}>
        <Group gap="0 10px" align="baseline" flex="1 1 240px">
          <Title order={2} id={id}>
            {title}
          </Title>
          <Text c="dimmed" size="xs">
            {about}
          </Text>
        </Group>
        {actions && <Group gap="xs">{actions}</Group>}
      </Group>
      {children}
    </Paper>
  );
}

export function Facts({ facts }: { facts: Record<string, ReactNode> }) {
  return (
    <dl className="facts">
      {Object.entries(facts).map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

type EmptyProps = { icon: Icon; title: string; children?: ReactNode; action?: ReactNode };

export function Empty({ icon: Picture, title, children, action }: EmptyProps) {
  return (
    <Stack align="center" gap={6} py={36} px="md" ta="center">
      <Picture size={30} stroke={1.3} color="var(--mantine-color-dimmed)" aria-hidden />
      <Text fw={600}>{title}</Text>
      <Text c="dimmed" size="sm" maw={440}>
        {children}
      </Text>
      {action && <Group mt={6}>{action}</Group>}
    </Stack>
  );
}

/** What most people never need. It opens by itself when something inside has to be corrected. */
export function Folded({ title, open, children }: { title: string; open?: boolean; children: ReactNode }) {
  return (
    <details className="folded" ref={(details) => void (details && open && (details.open = true))}>
      <summary>{title}</summary>
      <Stack gap="sm" mt="xs">
        {children}
      </Stack>
    </details>
  );
}

export function TextLink({ to, children }: { to: string; children: ReactNode }) {
  return (
    <Anchor component={Link} to={to} size="sm" fw={500}>
      {children}
    </Anchor>
  );
}

type TextButtonProps = { isChosen?: boolean; onClick: () => void; children: ReactNode };

/** A name in a table that brings something into view. */
export function TextButton({ isChosen, ...button }: TextButtonProps) {
  return (
    <Anchor component="button" size="sm" ta="left" fw={isChosen ? 700 : 500} aria-pressed={isChosen} {...button} />
  );
}

export function Swatch({ label, colour }: { label: string; colour: string }) {
  return (
    <Group gap={4} fz="xs">
      <ColorSwatch color={colour} size={12} radius={2} withShadow={false} />
      {label}
    </Group>
  );
}
