@intake
Feature: Sending CBR Vragenset
  The rules for the Questionnaire resources in what is sent. A rule about something that is never sent is not
  applicable.

  Source: ZorgDomein, "CBR Vragenset", profile table
  Fix: Correct the element that the finding names.

  @CBR-SEND-VRA-P @must @refused-with-422
  Scenario Outline: CBR Vragenset: <element> <rule>
    Given the Questionnaire resources that were sent
    Then "<element>" conforms to profile "cbr-vragenset"

    Examples:
      | element                                                | rule                          |
      | Questionnaire.identifier                               | occurs exactly once           |
      | Questionnaire.identifier.system                        | is http://cbr.nl/             |
      | Questionnaire.identifier.value                         | is present                    |
      | Questionnaire.title                                    | is present                    |
      | Questionnaire.item                                     | occurs at least once          |
      | Questionnaire.item.extension                           | occurs at least once          |
      | Questionnaire.item.extension:minValue                  | occurs at most once           |
      | Questionnaire.item.extension:minValue.value[x]         | is a date or a number         |
      | Questionnaire.item.extension:maxValue                  | occurs at most once           |
      | Questionnaire.item.extension:maxValue.value[x]         | is a date or a number         |
      | Questionnaire.item.extension:cbr-helptekst             | occurs at most once           |
      | Questionnaire.item.extension:cbr-helptekst.value[x]    | is a string                   |
      | Questionnaire.item.extension:cbr-verplichting          | occurs exactly once           |
      | Questionnaire.item.extension:cbr-verplichting.value[x] | is a string                   |
      | Questionnaire.item.text                                | is present                    |
      | Questionnaire.item.enableWhen.answer[x]                | is a string                   |
      | Questionnaire.item.option.id                           | is present                    |
      | Questionnaire.item.initial[x]                          | is a simple value or a Coding |

  @CBR-SEND-VRA-I @must @refused-with-422
  Scenario Outline: CBR Vragenset: <rule>
    Given the Questionnaire resources that were sent
    Then rule "<key>" of profile "cbr-vragenset" holds

    Examples:
      Ruling: answerString names an option id, whatever the type of the question.

      | key                    | rule                                                |
      | cbr-verplichting-value | cbr-verplichting is one of its four values          |
      | cbr-item-type          | a question's type is one of the nine allowed        |
      | cbr-enable-question    | a condition names an existing question              |
      | cbr-enable-option      | a condition names one of that question's option ids |
      | cbr-initial-type       | an initial value fits the question's type           |

  @CBR-SEND-VRA-W @should
  Scenario Outline: CBR Vragenset: <rule>
    Given the Questionnaire resources that were sent
    Then rule "<key>" of profile "cbr-vragenset" holds

    Examples:
      Ruling: Either cbr-verplichting or the question's own flag makes it required or read-only. Disagreement is a
      warning.

      | key             | rule                                              |
      | cbr-flags-agree | required and readOnly agree with cbr-verplichting |
      | cbr-bound-type  | a minimum or maximum fits the question's type     |

    Examples: Nested questions
      Ruling: The profile's rules for a question bind the top level. For nested questions they are advice.

      | key                        | rule                                                  |
      | cbr-nested-verplichting    | a nested question has one valid cbr-verplichting      |
      | cbr-nested-extensions      | a nested question repeats no bound or help text       |
      | cbr-nested-text            | a nested question has a text                          |
      | cbr-nested-item-type       | a nested question's type is one of the nine allowed   |
      | cbr-nested-enable-question | a nested condition names an existing question         |
      | cbr-nested-enable-option   | a nested condition names an option id                 |
      | cbr-nested-option-id       | a nested question's options have ids                  |
      | cbr-nested-initial-type    | a nested initial value fits its type                  |
      | cbr-nested-flags-agree     | a nested question's flags agree with cbr-verplichting |
      | cbr-nested-bound-type      | a nested minimum or maximum fits its type             |

  @CBR-SEND-VRA-R @must @refused-with-422
  Scenario: CBR Vragenset: whatever else base FHIR demands
    Given the Questionnaire resources that were sent
    Then everything else conforms to profile "cbr-vragenset"
