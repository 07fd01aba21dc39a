import { addPerson } from '../../room/edits';
import { LIMITS, ROLES } from '../../room/model';
import { SCREEN } from '../../room/template';
import { roomText } from '../text/en-room';
import { Add, Card, Lengths, Section, Words, type EditorProps } from './fields';

const { fields, sections, nouns } = roomText;

export function Basics({ room, edit }: EditorProps) {
  const set = (change: object) => edit((draft) => Object.assign(draft, change));
  return (
    <Section title={sections.room}>
      <div className="setup-fields">
        <Words path="name" label={fields.roomName} value={room.name} onChange={(name) => set({ name })} />
        <Words
          path="language"
          label={fields.language}
          placeholder="en"
          value={room.language ?? ''}
          onChange={(tag) => set({ language: tag.trim() || undefined })}
        />
        <Lengths
          path=""
          values={room}
          labels={{ width: fields.width, depth: fields.depth, eyeHeight: fields.eyeHeight }}
          onChange={set}
        />
      </div>
    </Section>
  );
}

export function Screens({ room: { screens }, edit }: EditorProps) {
  const labels = { width: fields.width, height: fields.height, bezel: fields.bezel, bottom: fields.bottom };
  return (
    <Section title={sections.screens}>
      <div className="setup-cards">
        {screens.map((screen, index) => (
          <Card
            key={index}
            title={roomText.screen(index)}
            onRemove={screens.length > 1 ? () => edit((draft) => draft.screens.splice(index, 1)) : undefined}
          >
            <div className="setup-fields">
              <Lengths
                path={`screens[${index}].`}
                values={screen}
                labels={labels}
                onChange={(change) => edit((draft) => (draft.screens[index] = { ...screen, ...change }))}
              />
            </div>
          </Card>
        ))}
      </div>
      {screens.length < LIMITS.screens && (
        <Add
          what={nouns.screen}
          onClick={() => edit((draft) => draft.screens.push({ ...(screens.at(-1) ?? SCREEN) }))}
        />
      )}
    </Section>
  );
}

export function People({ room: { people }, edit }: EditorProps) {
  return (
    <Section title={sections.people}>
      <datalist id="roles">
        {ROLES.map((role) => (
          <option key={role} value={role} />
        ))}
      </datalist>
      <div className="setup-cards">
        {people.map((person, index) => {
          const path = `people[${index}].`;
          const set = (change: object) => edit((draft) => (draft.people[index] = { ...person, ...change }));
          return (
            <Card
              key={index}
              title={roomText.person(index)}
              onRemove={() => edit((draft) => draft.people.splice(index, 1))}
            >
              <div className="setup-fields">
                <Words
                  path={`${path}name`}
                  label={fields.name}
                  value={person.name}
                  onChange={(name) => set({ name })}
                />
                <Words
                  path={`${path}role`}
                  label={fields.role}
                  list="roles"
                  value={person.role}
                  onChange={(role) => set({ role })}
                />
                <Lengths path={path} values={person} labels={{ x: fields.x, y: fields.y }} onChange={set} />
              </div>
            </Card>
          );
        })}
      </div>
      {people.length < LIMITS.people && (
        <Add
          what={nouns.person}
          onClick={() => edit((draft) => addPerson(draft, roomText.person(people.length)))}
        />
      )}
    </Section>
  );
}
